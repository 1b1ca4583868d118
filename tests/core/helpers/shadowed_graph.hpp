// A graph beside a plain record of its changes, from which its answers are recomputed.
#pragma once

#include <iterator>
#include <memory>

#include "bulk/listings.hpp"
#include "bulk/many_queries.hpp"
#include "graph.hpp"
#include "helpers/plain_graph.hpp"
#include "support/in_parallel.hpp"

namespace decrema::testing {

// Calls that took effect, and answers that were compared.
struct Tally {
  std::uint64_t removals = 0, restorations = 0, additions = 0, weights = 0;
  std::uint64_t trials = 0, logs = 0, queries = 0, recomputations = 0;
  std::uint64_t changes() const { return removals + restorations + additions + weights; }
};

class ShadowedGraph {
 public:
  explicit ShadowedGraph(const GraphSpec& spec) : graph(spec), plain_(spec.num_nodes, spec.edges) {}

  Graph graph;
  Tally tally;

  const PlainGraph& plain() const { return plain_; }
  std::size_t trial_depth() const { return trials_.size(); }
  std::size_t num_logs() const { return logs_.size(); }

  // Each does nothing where its change does not apply.
  void remove_edge(Index id) {
    if (plain_.is_removed(id)) return;
    graph.remove_edge(id);
    plain_.flip_edge(id);
    ++tally.removals;
  }
  void restore_edge(Index id) {
    if (!plain_.is_removed(id)) return;
    graph.restore_edge(id);
    plain_.flip_edge(id);
    ++tally.restorations;
  }
  void remove_node(Index v) {
    if (!plain_.has_node(v)) return;
    graph.remove_node(v);
    plain_.flip_node(v);
    ++tally.removals;
  }
  void restore_node(Index v) {
    if (plain_.has_node(v)) return;
    graph.restore_node(v);
    plain_.flip_node(v);
    ++tally.restorations;
  }
  void add_edge(Edge edge) {
    if (!plain_.has_node(edge.u) || !plain_.has_node(edge.v)) return;
    DECREMA_CHECK(graph.add_edge(edge.u, edge.v) == plain_.num_edges());
    plain_.add_edge(edge);
    ++tally.additions;
  }
  Index add_node(Eighths weight = 8) {
    DECREMA_CHECK(graph.add_node(value_of(weight)) == plain_.num_nodes());
    plain_.add_node(weight);
    ++tally.additions;
    return plain_.num_nodes() - 1;
  }
  void set_weight(Index v, Eighths weight) {
    graph.set_weight(v, value_of(weight));
    plain_.set_weight(v, weight);
    ++tally.weights;
  }

  void begin_trial() {
    graph.begin_trial();
    plain_.begin_trial();
    trials_.push_back({++tally.trials, graph.census().totals(), graph.shortfall()});
  }
  void keep_trial() {
    graph.keep_trial();
    plain_.keep_trial();
    trials_.pop_back();
  }
  void undo_trial() {
    graph.undo_trial();
    plain_.undo_trial();
    const Trial trial = trials_.back();
    trials_.pop_back();
    for (Log& log : logs_) log.is_lost |= log.trials_before >= trial.number;
    DECREMA_CHECK(graph.census().totals() == trial.totals && graph.shortfall() == trial.shortfall);
  }

  // Logs of changes may overlap each other and trials in any way. Closing one compares it.
  void open_log() { logs_.push_back({graph.open_changes(), tally.trials, cuts(recompute())}); }
  void close_log(std::size_t position) {
    const Log log = std::move(logs_[position]);
    logs_.erase(logs_.begin() + static_cast<std::ptrdiff_t>(position));
    const auto flipped = graph.close_changes(log.number);
    DECREMA_CHECK(flipped.has_value() != log.is_lost);
    if (log.is_lost) return;
    const Cuts now = cuts(recompute());
    DECREMA_CHECK(flipped->nodes == in_one_of(log.cuts.nodes, now.nodes));
    DECREMA_CHECK(flipped->edges == in_one_of(log.cuts.edges, now.edges));
    ++tally.logs;
  }

  // Goes on with a graph that is built from the state, as a copy is. No trial or log may be open.
  void rebuild() {
    const Index n = plain_.num_nodes(), m = plain_.num_edges();
    const auto edges = std::make_unique<bool[]>(m), nodes = std::make_unique<bool[]>(n);
    std::vector<double> weights(graph.weights().exist() ? n : 0);
    for (Index id = 0; id < m; ++id) edges[id] = plain_.is_removed(id);
    for (Index v = 0; v < n; ++v) nodes[v] = !plain_.has_node(v);
    for (Index v = 0; v < weights.size(); ++v) weights[v] = value_of(plain_.weight(v));
    GraphSpec spec = graph.spec();
    std::destroy_at(&graph);
    new (&graph) Graph(std::move(spec), {edges.get(), m}, {nodes.get(), n}, weights);
  }

  // Compares the counts and weights, and the five queries on each pair, singly and as a batch.
  Recomputed verify(std::span<const Edge> pairs) {
    DECREMA_CHECK(graph.num_nodes() == plain_.num_nodes());
    DECREMA_CHECK(graph.num_edges() == plain_.num_edges());
    Recomputed truth = recompute();
    verify_counts(truth);
    verify_weights(truth, pairs);
    verify_pairs(truth, pairs);
    return truth;
  }

  // Compares what is known of every edge, and the listings.
  void verify_listings(const Recomputed& truth) {
    std::vector<Index> roots, classes, blocks;
    for (Index v = 0; v < graph.num_nodes(); ++v) {
      roots.push_back(truth[v].root);
      classes.push_back(truth[v].two_edge_class);
    }
    for (Index id = 0; id < graph.num_edges(); ++id) {
      const Edge edge = plain_.edge(id);
      DECREMA_CHECK(graph.edge(id).u == edge.u && graph.edge(id).v == edge.v);
      DECREMA_CHECK(graph.has_edge(id) == plain_.has_edge(id));
      DECREMA_CHECK(graph.is_removed(id) == plain_.is_removed(id));
      blocks.push_back(plain_.has_edge(id) && edge.u != edge.v ? truth.block_of(edge) : none);
    }
    const Cuts right = cuts(truth);
    DECREMA_CHECK(articulation_points(graph) == right.nodes && bridges(graph) == right.edges);
    DECREMA_CHECK(renumbered(component_labels(graph)) == renumbered(roots));
    DECREMA_CHECK(renumbered(two_edge_labels(graph)) == renumbered(classes));
    DECREMA_CHECK(renumbered(block_labels(graph)) == renumbered(blocks));
  }

  // Compares the indexes that find edges by their ends.
  void verify_incidence(const Recomputed& truth, Edge pair) {
    bool some_remain = false, some_removed = false;
    for (const auto [to, id] : plain_.arcs(pair.u)) {
      some_remain |= to == pair.v && plain_.has_edge(id);
      some_removed |= to == pair.v && plain_.is_removed(id);
    }
    const auto joins = [&](Index id) {
      return std::ranges::any_of(plain_.arcs(pair.u), [&](Adjacency::Arc arc) {
        return arc.edge == id && arc.to == pair.v;
      });
    };
    const Index remaining = graph.incidence().between(pair.u, pair.v);
    const Index removed = graph.incidence().removed_between(pair.u, pair.v);
    DECREMA_CHECK(some_remain ? joins(remaining) && plain_.has_edge(remaining) : remaining == none);
    DECREMA_CHECK(some_removed ? joins(removed) && plain_.is_removed(removed) : removed == none);
    const std::vector<Index> reached = reachable(graph, {&pair.u, 1});
    DECREMA_CHECK(reached.size() == truth.component_size(pair.u));
    for (const Index v : reached) DECREMA_CHECK(truth[v].root == truth[pair.u].root);
  }

 private:
  struct Trial {
    std::uint64_t number;
    Census::Totals totals;
    double shortfall;
  };
  struct Cuts {
    std::vector<Index> nodes, edges;
  };
  struct Log {
    std::uint64_t number, trials_before;
    Cuts cuts;
    bool is_lost = false;
  };

  static double value_of(Eighths weight) { return static_cast<double>(weight) / 8; }

  static std::vector<Index> in_one_of(std::span<const Index> first, std::span<const Index> second) {
    std::vector<Index> odd;
    std::set_symmetric_difference(first.begin(), first.end(), second.begin(), second.end(),
                                  std::back_inserter(odd));
    return odd;
  }

  Recomputed recompute() {
    ++tally.recomputations;
    return plain_.recompute();
  }

  Cuts cuts(const Recomputed& truth) const {
    Cuts found;
    for (Index v = 0; v < plain_.num_nodes(); ++v)
      if (truth[v].blocks > 1) found.nodes.push_back(v);
    for (Index id = 0; id < plain_.num_edges(); ++id)
      if (plain_.has_edge(id) && truth.is_bridge(plain_.edge(id))) found.edges.push_back(id);
    return found;
  }

  // In the order of first appearance.
  static std::vector<Index> renumbered(std::vector<Index> labels) {
    std::vector<Index> numbers;
    Index count = 0;
    for (Index& label : labels) {
      if (label == none) continue;
      if (label >= numbers.size()) numbers.resize(2 * std::size_t{label} + 1, none);
      if (numbers[label] == none) numbers[label] = count++;
      label = numbers[label];
    }
    return labels;
  }

  void verify_counts(const Recomputed& truth) const {
    Census::Totals totals{};
    Index second = 0;
    const std::vector<Index> all_degrees = degrees(graph);
    for (Index v = 0; v < graph.num_nodes(); ++v) {
      const Recomputed::Node& node = truth[v];
      DECREMA_CHECK(graph.has_node(v) == plain_.has_node(v));
      DECREMA_CHECK(graph.degree(v) == node.degree && all_degrees[v] == node.degree);
      DECREMA_CHECK(graph.is_articulation_point(v) == (node.blocks > 1));
      totals.nodes += plain_.has_node(v);
      totals.edges += node.degree;
      totals.components += node.root == v;
      if (node.root == v) totals.connected_pairs += std::uint64_t{node.size} * (node.size - 1) / 2;
      second = std::max(second, std::min(totals.largest, node.size));
      totals.largest = std::max(totals.largest, node.size);
      totals.bridges += node.parent != none && node.low == node.rank;
      totals.articulation_points += node.blocks > 1;
    }
    totals.edges /= 2;
    DECREMA_CHECK(graph.census().totals() == totals && graph.census().second_largest() == second);
  }

  void verify_weights(const Recomputed& truth, std::span<const Edge> pairs) const {
    std::vector<Eighths> at_root(plain_.num_nodes());
    for (Index v = 0; v < plain_.num_nodes(); ++v)
      if (plain_.has_node(v)) at_root[truth[v].root] += plain_.weight(v);
    Eighths total = 0, shortfall = 0;
    for (const Eighths sum : at_root) total += sum, shortfall += std::max<Eighths>(sum, 0);
    DECREMA_CHECK(graph.shortfall() == value_of(shortfall));
    for (const auto [u, v] : pairs) {
      const Eighths own = plain_.has_node(v) ? at_root[truth[v].root] : 0;
      DECREMA_CHECK(graph.component_weight(v) == value_of(own));
      DECREMA_CHECK(graph.weight_outside_component(v) == value_of(total - own));
    }
  }

  void verify_pairs(const Recomputed& truth, std::span<const Edge> pairs) {
    const auto count = static_cast<Index>(pairs.size());
    std::vector<std::uint8_t> connected(count, 7), two_routes(count, 7), one_block(count, 7);
    std::vector<Index> cut(count, 7), bridge(count, 7);
    in_parallel(count, 1000, 4000, [&](Index begin, Index end) {
      const auto some = pairs.subspan(begin, end - begin);
      connected_many(graph, some, &connected[begin]);
      two_edge_connected_many(graph, some, &two_routes[begin]);
      biconnected_many(graph, some, &one_block[begin]);
      nearest_articulation_point_many(graph, some, &cut[begin]);
      nearest_bridge_many(graph, some, &bridge[begin]);
    });
    for (Index i = 0; i < count; ++i) {
      const auto [u, v] = pairs[i];
      const Recomputed::PairAnswers right = truth.ask(u, v);
      DECREMA_CHECK(connected[i] == std::uint8_t{right.connected});
      DECREMA_CHECK(two_routes[i] == std::uint8_t{right.two_edge_connected});
      DECREMA_CHECK(one_block[i] == std::uint8_t{right.biconnected});
      DECREMA_CHECK(cut[i] == right.cut && bridge[i] == right.bridge);
      DECREMA_CHECK(graph.connected(u, v) == right.connected);
      DECREMA_CHECK(graph.two_edge_connected(u, v) == right.two_edge_connected);
      DECREMA_CHECK(graph.biconnected(u, v) == right.biconnected);
      DECREMA_CHECK(graph.nearest_articulation_point(u, v) == right.cut);
      const Bridge nearest = graph.nearest_bridge(u, v);
      DECREMA_CHECK(nearest.edge == right.bridge && nearest.near == right.near_end);
      DECREMA_CHECK(graph.component_size(u) == truth.component_size(u));
    }
    tally.queries += 10 * std::uint64_t{count};
  }

  PlainGraph plain_;
  std::vector<Trial> trials_;
  std::vector<Log> logs_;
};

}  // namespace decrema::testing
