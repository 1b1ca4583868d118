// What ties a stored or user-made division to a graph: its fingerprint and its parallel edges.
// Both take linear time.
#pragma once

#include <span>
#include <vector>

#include "support/base.hpp"

namespace decrema::division {

// A hash of which edge ids meet at a node. Node numbers, isolated nodes and the order of an edge's
// ends do not affect it. Saved divisions hold it, so it must never change.
std::uint64_t fingerprint(Index num_nodes, std::span<const Edge> edges);

// For each edge, the first edge with the same two ends.
std::vector<Index> first_parallel(Index num_nodes, std::span<const Edge> edges);

}  // namespace decrema::division
