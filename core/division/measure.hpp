// The sizes and boundaries of the regions of any partition of the edges.
#pragma once

#include <span>
#include <vector>

#include "support/base.hpp"

namespace decrema::division {

struct Measures {
  std::vector<Index> nodes;     // For each region, the nodes that its edges touch,
  std::vector<Index> boundary;  // and those of them that another region touches too.
  Index num_boundary_nodes = 0;
};

// `region` is each edge's, below the number of edges. Linear time.
Measures measure(Index num_nodes, std::span<const Edge> edges, std::span<const Index> region);

}  // namespace decrema::division
