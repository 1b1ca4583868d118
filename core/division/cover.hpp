// From clusters of nodes to pieces of edges. An edge between two clusters goes to one of them, and
// its far end becomes a boundary node, so the far ends should be a small vertex cover of the cut.
// It is part of the linear time of `divide`.
#pragma once

#include "division/pieces.hpp"

namespace decrema::division {

// Pieces of at most `size` nodes: one for each cluster, then one for each pair of nodes whose edges
// fit neither cluster. Parallel edges stay together. `clusters` has `none` for a node without
// edges, and at most `size` nodes in a part; `group` is each cluster's, `degree` each node's.
Pieces cover_cut(std::span<const Edge> edges, std::span<const Index> degree,
                 const Partition& clusters, std::span<const Index> group, Index size,
                 std::span<Index> piece_of_edge);

}  // namespace decrema::division
