// A static depth-first analysis of what remains of a graph. It shares nothing with the hierarchy,
// and takes linear time.
#pragma once

#include <vector>

#include "graph.hpp"

namespace decrema {

// For each node and edge, how many other nodes its loss would cut off from the root of its search.
class LowPoints {
 public:
  explicit LowPoints(const Graph& graph);

  // Searches the node's component, unless an earlier search has. Returns how many nodes it found.
  Index search_from(Index root);

  std::vector<Index> cut_off_by_node, cut_off_by_edge;
  std::vector<Amount> weight_by_node, weight_by_edge;  // the same by weight, if there are weights
  std::vector<Index> blocks_at;                        // for each node searched

 private:
  const Graph& graph_;
  std::vector<Index> begin_, incident_, number_;
  Index count_ = 0;
};

}  // namespace decrema
