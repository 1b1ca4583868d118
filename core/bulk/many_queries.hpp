// The five queries on many pairs, with the cache misses of different pairs overlapping.
// O(1) for a pair.
#pragma once

#include <span>

#include "graph.hpp"

namespace decrema {

// Each writes one answer for each pair. The last gives edge ids.
void connected_many(const Graph& graph, std::span<const Edge> pairs, std::uint8_t* answers);
void two_edge_connected_many(const Graph& graph, std::span<const Edge> pairs,
                             std::uint8_t* answers);
void biconnected_many(const Graph& graph, std::span<const Edge> pairs, std::uint8_t* answers);
void nearest_articulation_point_many(const Graph& graph, std::span<const Edge> pairs,
                                     Index* answers);
void nearest_bridge_many(const Graph& graph, std::span<const Edge> pairs, Index* answers);

}  // namespace decrema
