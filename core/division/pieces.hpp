// Pieces: sets of edges whose nodes are counted exactly. Packing them into regions is what makes a
// division valid, whatever the heuristics before it did.
// It is part of the linear time of `divide`.
#pragma once

#include "division/cluster_graph.hpp"

namespace decrema::division {

struct Pieces {
  Buffer<Index> num_inner;  // Nodes that only this piece touches.
  Lists<Index> boundary;    // Its other nodes, by numbers below `num_names`.
  Index num_names = 0;
  Buffer<Index> group;  // Only pieces of one group may share a region.

  Index size() const { return count(num_inner); }
  Index num_nodes(Index piece) const { return num_inner[piece] + count(boundary[piece]); }
};

// Both make regions of at most `size` nodes, numbered group by group. No piece may be larger.

// Fills the room beside the largest pieces with the smallest. An empty piece joins any region.
Partition pack_tightly(const Pieces& pieces, Index num_groups, Index size);

// Takes runs of consecutive pieces, which must be sorted by group.
Partition pack_in_order(const Pieces& pieces, Index size);

// Each region as one piece.
Pieces fuse(const Pieces& pieces, const Partition& regions);

}  // namespace decrema::division
