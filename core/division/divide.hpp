// Nested strict (r, s)-divisions of any multigraph, in linear time.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "support/base.hpp"

namespace decrema::division {

struct Level {
  // At the finest level, each edge's region. Above it, the region of each region of the level
  // below, non-decreasing. Regions are numbered from 0, and none is empty.
  std::vector<Index> region;
  Index num_regions = 0;
  Index num_incidences = 0;  // Pairs of a boundary node and a region that touches it.
};

// One level for each size, fine to coarse: a region of level i touches at most sizes[i] nodes.
// Parallel edges share a region. Sizes must be at least 2 and must not decrease.
// Gives up early, with no levels, if the finest is forecast to have more than `give_up_above`
// incidences per node.
std::vector<Level> divide(Index num_nodes, std::span<const Edge> edges,
                          std::span<const Index> sizes, std::optional<double> give_up_above = {});

}  // namespace decrema::division
