// Divides a graph, and verifies the division and its counts with sets of nodes.
#pragma once

#include <algorithm>
#include <map>
#include <set>

#include "division/divide.hpp"
#include "division/measure.hpp"

namespace decrema::division {

inline void check_division(Index n, const std::vector<Edge>& edges,
                           const std::vector<Index>& sizes) {
  const std::vector<Level> levels = divide(n, edges, sizes);
  DECREMA_CHECK(levels.size() == sizes.size());
  std::vector<Index> region = levels[0].region;
  DECREMA_CHECK(region.size() == edges.size());
  std::map<std::pair<Index, Index>, Index> of_pair;
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const auto first = of_pair.emplace(std::minmax(edges[e].u, edges[e].v), region[e]).first;
    DECREMA_CHECK(first->second == region[e]);
  }

  for (std::size_t i = 0; i < levels.size(); ++i) {
    const Level& level = levels[i];
    if (i > 0) {
      DECREMA_CHECK(level.region.size() == levels[i - 1].num_regions);
      DECREMA_CHECK(std::is_sorted(level.region.begin(), level.region.end()));
      for (Index& r : region) r = level.region[r];
    }
    std::vector<std::set<Index>> nodes(level.num_regions);
    for (std::size_t e = 0; e < edges.size(); ++e)
      nodes.at(region[e]).insert({edges[e].u, edges[e].v});
    std::vector<Index> regions_at(n);
    for (const auto& touched : nodes)
      for (const Index v : touched) ++regions_at[v];
    auto on_boundary = [&](Index v) { return regions_at[v] > 1; };

    const Measures measures = measure(n, edges, region);
    Index incidences = 0, boundary_nodes = 0, touched = 0;
    for (Index r = 0; r < level.num_regions; ++r) {
      DECREMA_CHECK(!nodes[r].empty() && nodes[r].size() <= sizes[i]);
      DECREMA_CHECK(measures.nodes[r] == nodes[r].size());
      DECREMA_CHECK(measures.boundary[r] == std::ranges::count_if(nodes[r], on_boundary));
      incidences += measures.boundary[r];
    }
    for (Index v = 0; v < n; ++v) boundary_nodes += on_boundary(v), touched += regions_at[v] > 0;
    DECREMA_CHECK(level.num_incidences == incidences);
    DECREMA_CHECK(measures.num_boundary_nodes == boundary_nodes);
    DECREMA_CHECK(touched > sizes[i] || level.num_regions <= 1);
  }
}

}  // namespace decrema::division
