// One graph, put through changes of every kind and nested trials, and compared with recomputation.
#pragma once

#include "bulk/lookahead.hpp"
#include "check/check.hpp"
#include "helpers/brute_force.hpp"
#include "helpers/families.hpp"
#include "helpers/shadowed_graph.hpp"
#include "helpers/watchdog.hpp"

namespace decrema::testing {

class History {
 public:
  History(Random& random, const GraphSpec& spec, Watchdog& watchdog)
      : random_(random),
        watchdog_(watchdog),
        shadowed_(spec),
        plain_(shadowed_.plain()),
        m_(static_cast<Index>(spec.edges.size())),
        // A small graph is compared after every step.
        stride_(m_ < 100 ? 1 : m_ / (m_ < 4000 ? 12 : 5)),
        short_trials_(1 + stride_ / (spec.oracle == OracleKind::dynamic ? 200 : 40)),
        adds_(random.one_in(2)),
        weighs_(random.one_in(3)),
        logs_(random.one_in(3)) {}

  const Tally& tally() const { return shadowed_.tally; }
  std::uint64_t checks = 0;

  void run() {
    // The first weight takes linear time, and would again in each trial that is undone.
    if (weighs_ && stride_ > 1) shadowed_.set_weight(0, 3);
    verify();
    if (random_.one_in(3)) {
      sweep(m_, true);
      sweep(plain_.num_edges(), false);
    } else {
      sweep(random_.below(1 + m_ / (random_.one_in(2) ? 1 : 10)), true);
      in_batches(m_ + 8, [&](Index, Index count) { churn(count); });
      if (random_.one_in(3)) sweep(plain_.num_edges(), random_.one_in(2));
    }
    while (shadowed_.num_logs() > 0) shadowed_.close_log(0);
    verify();
    check_whole();
  }

 private:
  // Between the batches come trials, logs, copies and comparisons. None is open at the end but
  // logs.
  template <class Batch>
  void in_batches(Index total, Batch batch) {
    const Index seldom = stride_ == 1 ? 8 : 2;
    for (Index done = 0; done < total;) {
      const Index count = std::min(1 + random_.below(2 * stride_), total - done);
      if (random_.one_in(seldom)) shadowed_.begin_trial();
      if (logs_ && random_.one_in(seldom)) shadowed_.open_log();
      recent_.clear();
      batch(done, count);
      verify();
      if (random_.one_in(seldom))
        for (Index i = 0; i < short_trials_; ++i) try_nearby();
      while (shadowed_.num_logs() > 0 && random_.one_in(2))
        shadowed_.close_log(random_.below(shadowed_.num_logs()));
      // What a trial takes back is mostly done again, on top of the earlier state.
      if (!end_some_trials() || random_.one_in(3)) done += count;
      if (shadowed_.trial_depth() + shadowed_.num_logs() == 0 && random_.one_in(16 * seldom))
        shadowed_.rebuild();
    }
    while (shadowed_.trial_depth() > 0) shadowed_.keep_trial();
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

  // Removes or restores that many edges, and now and then some nodes.
  void sweep(Index total, bool removes) {
    std::vector<Index> order = random_.permutation(plain_.num_edges());
    // Going by id, wholly or after a random share, makes long chains and costly searches.
    if (random_.one_in(4))
      std::sort(order.begin() + (random_.one_in(2) ? 0 : random_.below(total + 1)), order.end());
    in_batches(total, [&](Index done, Index count) {
      recent_.assign(order.begin() + done, order.begin() + done + count);
      Lookahead lookahead(shadowed_.graph, recent_);
      for (Index i = 0; i < count; ++i) {
        lookahead.before(i);
        set_edge(recent_[i], removes);
      }
      if (random_.one_in(stride_ == 1 ? 12 : 4))
        sweep_nodes(1 + random_.below(1 + stride_ / 16), removes);
    });
  }

  void sweep_nodes(Index count, bool removes) {
    std::vector<Index> nodes(count);
    for (Index& v : nodes) v = removes ? random_node() : take_one(out_nodes_, plain_.num_nodes());
    NodeLookahead lookahead(shadowed_.graph, nodes);
    for (Index i = 0; i < count; ++i) {
      lookahead.before(i);
      set_node(nodes[i], removes);
    }
  }

  // As much returns as goes, so the share that is out stays about the same.
  void churn(Index count) {
    for (Index i = 0; i < count; ++i) {
      const bool removes = random_.one_in(2);
      if (random_.one_in(4) || plain_.num_edges() == 0) {
        change_at(random_node());
      } else if (random_.one_in(8)) {
        set_node(
            removes && random_.one_in(2) ? random_node() : take_one(out_nodes_, plain_.num_nodes()),
            removes);
      } else {
        const Index m = plain_.num_edges();
        recent_.push_back(removes ? random_.below(m) : take_one(out_edges_, m));
        set_edge(recent_.back(), removes);
      }
    }
  }

  // A few changes along a walk, in a trial of their own.
  void try_nearby() {
    shadowed_.begin_trial();
    Index at = random_node();
    for (Index i = random_.below(10); i > 0; --i) change_at(at = walk(at, 1));
    if (random_.one_in(short_trials_)) verify();
    shadowed_.undo_trial();
  }

  // A removed node has its edges flipped like any other.
  void change_at(Index v) {
    if (weighs_ && random_.one_in(4)) {
      shadowed_.set_weight(v, random_weight());
    } else if (adds_ && random_.one_in(4)) {
      // Far edges make an expander, in which removals are slow.
      const Index other = random_.one_in(4) ? shadowed_.add_node(weighs_ ? random_weight() : 8)
                          : random_.one_in(2 + m_ / 2000) ? random_node()
                                                          : walk(v, random_.below(8));
      if (!random_.one_in(8)) shadowed_.add_edge(in_either_order(v, other));
    } else if (!plain_.has_node(v) ? random_.one_in(2) : random_.one_in(16)) {
      set_node(v, plain_.has_node(v));
    } else if (!plain_.arcs(v).empty()) {
      const Index id = random_arc(v).edge;
      set_edge(id, !plain_.is_removed(id));
    }
  }

  void set_edge(Index id, bool removes) {
    watchdog_.beat();
    if (removes) out_edges_.push_back(id);
    removes ? shadowed_.remove_edge(id) : shadowed_.restore_edge(id);
  }
  void set_node(Index v, bool removes) {
    watchdog_.beat();
    if (removes) out_nodes_.push_back(v);
    removes ? shadowed_.remove_node(v) : shadowed_.restore_node(v);
  }

  // One that has been removed, if possible. It may have returned since, or never have been added.
  Index take_one(std::vector<Index>& out, Index bound) {
    if (out.empty()) return random_.below(bound);
    std::swap(out[random_.below(out.size())], out.back());
    const Index taken = out.back();
    out.pop_back();
    return taken % bound;
  }

  // A very large one changes the unit of all weights, which takes linear time.
  Eighths random_weight() {
    const Eighths weight = Eighths{random_.below(200)} - 90;
    return random_.one_in(10 + m_ / 20) ? weight * (Eighths{1} << 44) : weight;
  }

  Index random_node() { return random_.below(plain_.num_nodes()); }
  Adjacency::Arc random_arc(Index v) {
    return plain_.arcs(v)[random_.below(plain_.arcs(v).size())];
  }
  Index walk(Index v, Index steps) {
    for (; steps > 0 && !plain_.arcs(v).empty(); --steps) v = random_arc(v).to;
    return v;
  }
  Edge in_either_order(Index u, Index v) { return random_.one_in(2) ? Edge{u, v} : Edge{v, u}; }

  // Far pairs soon fall apart, so most are near each other, or near a recent change.
  Edge random_pair() {
    if (random_.one_in(3)) return {random_node(), random_node()};
    const Index u = random_node();
    const Index id = recent_.empty() ? none : recent_[random_.below(recent_.size())];
    const Edge near = id < plain_.num_edges() && random_.one_in(2) ? plain_.edge(id) : Edge{u, u};
    return in_either_order(near.u, walk(near.v, random_.below(8)));
  }

  void verify() {
    watchdog_.beat();
    std::vector<Edge> pairs(4 + plain_.num_nodes() / 24);
    for (Edge& pair : pairs) pair = random_pair();
    const Recomputed truth = shadowed_.verify(pairs);
    if (random_.one_in(32)) shadowed_.verify_listings(truth);
    if (random_.one_in(16)) shadowed_.verify_incidence(truth, pairs[0]);
    if (plain_.num_nodes() < 100 && random_.one_in(200))
      check_queries_from(shadowed_.graph, pairs[0].u);
    if (random_.one_in(64)) check_whole();
  }

  void check_whole() {
    check(shadowed_.graph);
    ++checks;
  }

  Random& random_;
  Watchdog& watchdog_;
  ShadowedGraph shadowed_;
  const PlainGraph& plain_;
  const Index m_, stride_, short_trials_;
  const bool adds_, weighs_, logs_;
  std::vector<Index> recent_, out_edges_, out_nodes_;
};

}  // namespace decrema::testing
