// A graph whose nodes are clusters of the input's nodes, and its contraction.
// Each function takes time linear in what it is given.
#pragma once

#include <algorithm>

#include "division/buffer.hpp"

namespace decrema::division {

// An estimate of how many nodes a cluster's region will touch, in units of 1 / node_load. A cut
// edge brings its far end, a guest, into one of two regions, so the load of a cluster is
// node_load * nodes + edge_load * cut edges. Only quality rests on it: regions are counted exactly.
using Load = std::uint32_t;
inline constexpr Load node_load = 64;
inline constexpr Load max_capacity = Load{1} << 29;

// A load that reaches the limit stays too large for any capacity.
inline Load saturated(std::uint64_t load) {
  return static_cast<Load>(std::min<std::uint64_t>(load, 2 * max_capacity));
}

struct Arc {
  Index head;
  Index weight;  // The number of edges between the two clusters.
};

struct ClusterGraph {
  Lists<Arc> arcs;  // No loops, and one arc each way between neighbours.
  Buffer<Load> load;
  Load edge_load = 0;

  Index size() const { return count(load); }

  // What two clusters joined by `weight` edges save by becoming one.
  std::int64_t saving(Index weight) const { return std::int64_t{2} * edge_load * weight; }
};

// Writes the arcs of nodes 0, 1, 2, ... in turn, adding up those with the same head.
class ArcMerger {
 public:
  ArcMerger(Lists<Arc>& arcs, Index num_nodes, std::size_t max_arcs)
      : arcs_(arcs), place_(num_nodes, none), loop_(static_cast<Index>(max_arcs) + 1) {
    arcs.first.resize(num_nodes + 1);
    arcs.items.resize(loop_ + 1);
  }

  void begin_node(Index v) {
    begin_ = end_;
    place_[v] = loop_;
    arcs_.items[loop_].weight = 0;
  }

  // Without a branch, since whether the head is new cannot be predicted.
  void add(Arc arc) {
    const Index known = place_[arc.head];
    const Index is_new = known + 1 <= begin_;
    const Index at = known ^ ((known ^ end_) & (0 - is_new));
    arcs_.items[end_] = {arc.head, 0};
    arcs_.items[at].weight += arc.weight;
    place_[arc.head] = at;
    end_ += is_new;
  }

  // Returns the weight of the arcs from v to itself, which are left out.
  Index end_node(Index v) {
    place_[v] = none;
    arcs_.first[v + 1] = end_;
    return arcs_.items[loop_].weight;
  }

  void finish() { arcs_.items.resize(end_); }

 private:
  Lists<Arc>& arcs_;
  Buffer<Index> place_;  // Of the last arc to each head; stale if `none` or before `begin_`.
  const Index loop_;     // A spare place past all the arcs.
  Index begin_ = 0, end_ = 0;
};

// The part of each node, from 0 to size - 1.
struct Partition {
  Buffer<Index> part;
  Index size = 0;
};

// The graph of the parts.
ClusterGraph contract(const ClusterGraph& graph, const Partition& partition);

// The graph on one part's `members`; `rank` is each node's position among the members of its part.
// Edges that leave the part stay in the loads.
ClusterGraph induce(const ClusterGraph& graph, const Partition& partition,
                    std::span<const Index> members, std::span<const Index> rank);

}  // namespace decrema::division
