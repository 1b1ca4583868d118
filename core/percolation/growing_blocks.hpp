// The bridges and articulation points of a graph that only grows, and whose spanning forest is
// known in advance. A block is a set of forest edges, and another edge merges those on its path.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "support/base.hpp"

namespace decrema::percolation {

// Nodes are numbered by `place`, children before parents. A node stands for the edge above it.
// Building takes O(n), and adding m edges O(m log n) at worst, by path halving.
class GrowingBlocks {
 public:
  GrowingBlocks(Index num_nodes, std::span<const Edge> forest)
      : place_(num_nodes), nodes_(num_nodes), blocks_at_(num_nodes) {
    // Leaves are peeled off in rounds. A leaf's last neighbour is the XOR of those that it has
    // left.
    struct Left {
      Index degree = 0, neighbours = 0;
    };
    std::vector<Left> left(num_nodes);
    for (const auto [u, v] : forest) {
      ++left[u].degree, left[u].neighbours ^= v;
      ++left[v].degree, left[v].neighbours ^= u;
    }
    std::vector<Index> peeled;
    peeled.reserve(num_nodes);
    for (Index v = 0; v < num_nodes; ++v)
      if (left[v].degree <= 1) peeled.push_back(v);
    for (Index at = 0; at < num_nodes; ++at) {
      const Index v = peeled[at];
      place_[v] = at;
      if (left[v].degree == 0) continue;
      Left& above = left[left[v].neighbours];
      above.neighbours ^= v;
      if (--above.degree == 1) peeled.push_back(left[v].neighbours);
    }
    for (Index v = 0; v < num_nodes; ++v)
      nodes_[place_[v]] = {place_[v], left[v].degree ? place_[left[v].neighbours] : place_[v], 1};
  }

  Index num_bridges() const { return bridges_; }
  Index num_articulation_points() const { return points_; }
  Edge placed(Edge edge) const { return {place_[edge.u], place_[edge.v]}; }
  void prefetch_ends(Edge ends) const { prefetch(&nodes_[ends.u]), prefetch(&nodes_[ends.v]); }

  // Both take an edge as `placed` gives it.
  void add_forest_edge(Edge ends) {
    ++bridges_;
    for (const Index end : {ends.u, ends.v}) points_ += ++blocks_at_[end] == 2;
  }

  // The forest's path between the ends must have been added.
  void add_other_edge(Edge ends) {
    Climber a{ends.u}, b{ends.v};
    while (a.at != b.at) {
      if (a.at > b.at) std::swap(a, b);  // so `a` is no ancestor of `b`
      const Index block = find(a.at);
      bridges_ -= nodes_[block].is_bridge;
      nodes_[block].is_bridge = 0;
      if (a.block != none) merge(a.block, block, a.at);
      a = {nodes_[block].top, block};
    }
    // If the path turns inside a block, both have come to the top of that same block.
    if (a.block != none && b.block != none && a.block != b.block) merge(a.block, b.block, a.at);
  }

 private:
  struct Node {
    Index parent;    // in the union-find of blocks
    Index top : 31;  // at a root: the block's highest node
    Index is_bridge : 1;
  };
  struct Climber {
    Index at, block = none;  // the block that it came through
  };

  Index find(Index v) {
    while (nodes_[v].parent != v) v = nodes_[v].parent = nodes_[nodes_[v].parent].parent;
    return v;
  }
  void merge(Index block, Index into, Index shared_node) {
    nodes_[block].parent = into;
    points_ -= --blocks_at_[shared_node] == 1;
  }

  std::vector<Index> place_;
  std::vector<Node> nodes_;
  std::vector<Index> blocks_at_;
  Index bridges_ = 0, points_ = 0;
};

}  // namespace decrema::percolation
