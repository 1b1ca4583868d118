// The first contraction, straight from the edge list: connected clusters of a few nodes, or atoms.
// Linear time.
#pragma once

#include "division/cluster_graph.hpp"

namespace decrema::division {

struct Atoms {
  Buffer<Index> of_node;       // `none` for a node without edges.
  Buffer<Index> degree;        // Of each node; a loop counts twice.
  Index num_touched = 0;       // Nodes with an edge.
  Buffer<std::uint8_t> nodes;  // How many each atom has.
  ClusterGraph graph;
};

// Atoms that suit regions of `region_size` nodes; none has more than that. There must be an edge.
Atoms find_atoms(Index num_nodes, std::span<const Edge> edges, Index region_size);

}  // namespace decrema::division
