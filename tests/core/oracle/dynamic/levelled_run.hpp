// Random updates of a levelled graph on any forest, with all invariants checked after each.
#pragma once

#include "oracle/dynamic/check_levels.hpp"
#include "oracle/dynamic/random_updates.hpp"

namespace decrema::dynamic {

// Returns the highest level that an edge reached.
template <class Forest>
Level run_levelled(unsigned seed, Index num_nodes) {
  LevelledGraph<Forest> graph;
  Level highest = 0;
  const auto check = [&] {
    check_levels(graph);
    for (Index edge = 0; edge < graph.num_handles(); ++edge) {
      const Level level = graph.level_of(edge);
      if (level != graph.tree_edge) highest = std::max(highest, level);
    }
  };
  run_random_updates(seed, num_nodes, graph, [&] { graph.add_nodes(1); }, check);
  return highest;
}

}  // namespace decrema::dynamic
