// A graph beside a plain record of what has been removed, from which its answers are recomputed.
#pragma once

#include "bulk/listings.hpp"
#include "bulk/many_queries.hpp"
#include "graph.hpp"
#include "helpers/recomputed.hpp"
#include "support/in_parallel.hpp"

namespace decrema::testing {

class ShadowedGraph {
 public:
  explicit ShadowedGraph(const GraphSpec& spec)
      : graph(spec),
        adjacency(spec.num_nodes, spec.edges),
        has_node_(spec.num_nodes, true),
        has_edge_(spec.edges.size(), true) {}

  Graph graph;
  const Adjacency adjacency;
  std::uint64_t removals = 0, queries = 0;  // edges removed; answers compared

  bool has_node(Index v) const { return has_node_[v]; }
  bool has_edge(Index id) const { return has_edge_[id]; }
  std::size_t trial_depth() const { return trials_.size(); }

  // Both do nothing to what is already gone.
  void remove_edge(Index id) {
    if (!has_edge_[id]) return;
    graph.remove_edge(id);
    strike_edge(id);
  }
  void remove_node(Index v) {
    if (!has_node_[v]) return;
    graph.remove_node(v);
    for (const Adjacency::Arc arc : adjacency[v])
      if (has_edge_[arc.edge]) strike_edge(arc.edge);
    has_node_[v] = false;
    if (!trials_.empty()) struck_nodes_.push_back(v);
  }

  void begin_trial() {
    graph.begin_trial();
    trials_.push_back({struck_nodes_.size(), struck_edges_.size(), graph.census().totals()});
  }
  void keep_trial() {
    graph.keep_trial();
    trials_.pop_back();
  }
  void undo_trial() {
    graph.undo_trial();
    const Trial trial = trials_.back();
    trials_.pop_back();
    for (; struck_nodes_.size() > trial.nodes; struck_nodes_.pop_back())
      has_node_[struck_nodes_.back()] = true;
    for (; struck_edges_.size() > trial.edges; struck_edges_.pop_back())
      has_edge_[struck_edges_.back()] = true;
    DECREMA_CHECK(graph.census().totals() == trial.totals);
  }

  // Compares the counts, and the five queries on each pair, asked singly and as a batch.
  Recomputed verify(std::span<const Edge> pairs) {
    Recomputed truth(adjacency, has_node_, has_edge_);
    verify_counts(truth);
    verify_pairs(truth, pairs);
    return truth;
  }

  // Compares what is known of every edge, and the listings.
  void verify_listings(const Recomputed& truth) {
    std::vector<Index> cut_nodes, cut_edges, roots, classes, blocks;
    for (Index v = 0; v < graph.num_nodes(); ++v) {
      if (truth[v].blocks > 1) cut_nodes.push_back(v);
      roots.push_back(truth[v].root);
      classes.push_back(truth[v].two_edge_class);
    }
    for (Index id = 0; id < graph.num_edges(); ++id) {
      const Edge edge = graph.edge(id);
      DECREMA_CHECK(graph.has_edge(id) == has_edge_[id]);
      blocks.push_back(has_edge_[id] && edge.u != edge.v ? truth.block_of(edge) : none);
      if (has_edge_[id] && truth.is_bridge(edge)) cut_edges.push_back(id);
    }
    DECREMA_CHECK(articulation_points(graph) == cut_nodes && bridges(graph) == cut_edges);
    DECREMA_CHECK(renumbered(component_labels(graph)) == renumbered(roots));
    DECREMA_CHECK(renumbered(two_edge_labels(graph)) == renumbered(classes));
    DECREMA_CHECK(renumbered(block_labels(graph)) == renumbered(blocks));
  }

  // Compares the indexes that find edges by their ends.
  void verify_incidence(const Recomputed& truth, Edge pair) {
    const auto joins = [&](Adjacency::Arc arc) { return arc.to == pair.v && has_edge_[arc.edge]; };
    const auto arcs = adjacency[pair.u];
    const Index found = graph.incidence().between(pair.u, pair.v);
    DECREMA_CHECK((found != none) == std::any_of(arcs.begin(), arcs.end(), joins));
    DECREMA_CHECK(found == none || std::any_of(arcs.begin(), arcs.end(), [&](Adjacency::Arc arc) {
                    return arc.edge == found && joins(arc);
                  }));
    const std::vector<Index> reached = reachable(graph, {&pair.u, 1});
    DECREMA_CHECK(reached.size() == truth.component_size(pair.u));
    for (const Index v : reached) DECREMA_CHECK(truth[v].root == truth[pair.u].root);
  }

 private:
  struct Trial {
    std::size_t nodes, edges;
    Census::Totals totals;
  };

  void strike_edge(Index id) {
    has_edge_[id] = false;
    if (!trials_.empty()) struck_edges_.push_back(id);
    ++removals;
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
    for (Index v = 0; v < graph.num_nodes(); ++v) {
      const Recomputed::Node& node = truth[v];
      DECREMA_CHECK(graph.has_node(v) == has_node_[v]);
      DECREMA_CHECK(graph.census().degree(v) == node.degree);
      DECREMA_CHECK(graph.is_articulation_point(v) == (node.blocks > 1));
      totals.nodes += has_node_[v];
      totals.edges += node.degree;
      totals.components += node.root == v;
      if (node.root == v) totals.connected_pairs += std::uint64_t{node.size} * (node.size - 1) / 2;
      totals.largest = std::max(totals.largest, node.size);
      totals.bridges += node.parent != none && node.low == node.rank;
      totals.articulation_points += node.blocks > 1;
    }
    totals.edges /= 2;
    DECREMA_CHECK(graph.census().totals() == totals);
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
    queries += 10 * std::uint64_t{count};
  }

  std::vector<bool> has_node_, has_edge_;
  std::vector<Index> struck_nodes_, struck_edges_;  // during trials
  std::vector<Trial> trials_;
};

}  // namespace decrema::testing
