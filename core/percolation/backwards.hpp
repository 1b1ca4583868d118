// The counts during a teardown whose whole order is known, found by building the graph up in the
// reverse order with union-find, after Newman and Ziff. No state is left to query.
#pragma once

#include <span>
#include <vector>

#include "percolation/growing_weights.hpp"
#include "support/base.hpp"

namespace decrema::percolation {

struct Teardown {
  Index num_nodes;
  std::span<const Edge> edges;
  std::span<const Index> sources;
  std::span<const Index> order;  // a permutation of the nodes, or of the edges
  bool of_nodes;
};

// Entry k of each is the state after k removals, from none to all.
struct Series {
  std::vector<Index> components, largest, second_largest, supplied, bridges, articulation_points;
  std::vector<std::vector<double>> totals;  // one for each of the weights
};

// O((n + m) log n) at worst. Throws InvalidInput for a bad order or source.
Series run_backwards(const Teardown& teardown, std::vector<GrowingWeights> weights);

}  // namespace decrema::percolation
