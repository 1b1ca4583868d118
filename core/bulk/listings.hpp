// Answers about all nodes or edges at once, read off the maintained structure in linear time.
#pragma once

#include <span>
#include <vector>

#include "graph.hpp"

namespace decrema {

std::vector<Index> degrees(const Graph& graph);
std::vector<Index> articulation_points(const Graph& graph);
std::vector<Index> bridges(const Graph& graph);

// Labels are equal within a part, and none for what is removed and for loops.
std::vector<Index> component_labels(const Graph& graph);  // for each node
std::vector<Index> two_edge_labels(const Graph& graph);   // for each node
std::vector<Index> block_labels(const Graph& graph);      // for each edge

// The nodes of the components of `starts`, each once, in time proportional to those components.
std::vector<Index> reachable(Graph& graph, std::span<const Index> starts);

}  // namespace decrema
