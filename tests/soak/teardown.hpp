// One graph, torn down with node removals and nested trials, and compared with recomputation.
#pragma once

#include "bulk/lookahead.hpp"
#include "check/check.hpp"
#include "helpers/brute_force.hpp"
#include "helpers/families.hpp"
#include "helpers/shadowed_graph.hpp"

namespace decrema::testing {

struct Tally {
  std::uint64_t graphs = 0, removals = 0, queries = 0, trials = 0, recomputations = 0, checks = 0;
};

class Teardown {
 public:
  Teardown(Random& random, const GraphSpec& spec, Tally& tally)
      : random_(random),
        tally_(tally),
        shadowed_(spec),
        n_(spec.num_nodes),
        m_(static_cast<Index>(spec.edges.size())),
        // A small graph is compared after every step. A mirror is rebuilt after each undoing.
        stride_(m_ < 100 ? 1 : m_ / (m_ < 4000 ? 12 : 5)),
        short_trials_(spec.oracle == OracleKind::dynamic ? 1 : 1 + stride_ / 40) {}

  void run() {
    std::vector<Index> order = random_.permutation(m_);
    // Sweeping the graph, wholly or after a random share, makes long chains and costly searches.
    if (random_.one_in(4)) {
      const Index share = random_.one_in(2) ? 0 : random_.below(m_ + 1);
      std::sort(order.begin() + share, order.end());
    }
    verify();
    for (std::span<const Index> left = order; !left.empty();) {
      const std::size_t count = std::min<std::size_t>(1 + random_.below(2 * stride_), left.size());
      if (random_.one_in(stride_ == 1 ? 8 : 2)) begin_trial();
      remove_in_order(left.first(count));
      if (random_.one_in(stride_ == 1 ? 12 : 4)) remove_nodes(1 + random_.below(1 + stride_ / 16));
      verify();
      if (random_.one_in(stride_ == 1 ? 8 : 2))
        for (Index i = 0; i < short_trials_; ++i) try_outage();
      // What a trial gives back is mostly removed again, on top of the restored state.
      if (!end_some_trials() || random_.one_in(3)) left = left.subspan(count);
    }
    while (shadowed_.trial_depth() > 0) shadowed_.undo_trial();
    verify();
    ++tally_.graphs;
    tally_.removals += shadowed_.removals;
    tally_.queries += shadowed_.queries;
  }

 private:
  void begin_trial() {
    shadowed_.begin_trial();
    ++tally_.trials;
  }

  // Whether any was undone.
  bool end_some_trials() {
    bool undone = false;
    while (shadowed_.trial_depth() > 0 && !random_.one_in(3)) {
      const bool keep = random_.one_in(3);
      keep ? shadowed_.keep_trial() : shadowed_.undo_trial();
      undone |= !keep;
    }
    if (undone && (stride_ == 1 || random_.one_in(4))) verify();
    return undone;
  }

  void remove_in_order(std::span<const Index> ids) {
    recent_.clear();
    for (const Index id : ids)
      if (shadowed_.has_edge(id)) recent_.push_back(id);
    Lookahead lookahead(shadowed_.graph, recent_);
    for (std::size_t i = 0; i < recent_.size(); ++i) {
      lookahead.before(i);
      shadowed_.remove_edge(recent_[i]);
    }
  }

  void remove_nodes(Index count) {
    std::vector<Index> nodes(count);
    for (Index& v : nodes) v = random_.below(n_);
    NodeLookahead lookahead(shadowed_.graph, nodes);
    for (std::size_t i = 0; i < count; ++i) {
      lookahead.before(i);
      shadowed_.remove_node(nodes[i]);
    }
  }

  // A few neighbouring edges, and perhaps a node, in a trial of their own.
  void try_outage() {
    begin_trial();
    Index at = random_.below(n_);
    for (Index i = random_.below(8); i > 0 && !shadowed_.adjacency[at].empty(); --i) {
      const Adjacency::Arc arc = random_arc(at);
      shadowed_.remove_edge(arc.edge);
      at = arc.to;
    }
    if (random_.one_in(8)) shadowed_.remove_node(at);
    if (random_.one_in(short_trials_)) verify();
    shadowed_.undo_trial();
  }

  Adjacency::Arc random_arc(Index v) {
    return shadowed_.adjacency[v][random_.below(shadowed_.adjacency[v].size())];
  }

  // Far pairs soon fall apart, so most are near each other, or near a recent removal.
  Edge random_pair() {
    if (random_.one_in(3)) return {random_.below(n_), random_.below(n_)};
    const Index u = random_.below(n_);
    Edge pair{u, u};
    if (!recent_.empty() && random_.one_in(2))
      pair = shadowed_.graph.edge(recent_[random_.below(recent_.size())]);
    for (Index i = random_.below(8); i > 0 && !shadowed_.adjacency[pair.v].empty(); --i)
      pair.v = random_arc(pair.v).to;
    return random_.one_in(2) ? pair : Edge{pair.v, pair.u};
  }

  void verify() {
    std::vector<Edge> pairs(4 + n_ / 24);
    for (Edge& pair : pairs) pair = random_pair();
    const Recomputed truth = shadowed_.verify(pairs);
    ++tally_.recomputations;
    if (random_.one_in(32)) shadowed_.verify_listings(truth);
    if (random_.one_in(32)) shadowed_.verify_incidence(truth, pairs[0]);
    if (n_ < 100 && random_.one_in(200)) check_queries_from(shadowed_.graph, pairs[0].u);
    if (!random_.one_in(64)) return;
    check(shadowed_.graph);
    ++tally_.checks;
  }

  Random& random_;
  Tally& tally_;
  ShadowedGraph shadowed_;
  const Index n_, m_, stride_, short_trials_;
  std::vector<Index> recent_;
};

}  // namespace decrema::testing
