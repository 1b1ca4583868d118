// Verifies a levelled graph against the blocks of every level, computed from scratch.
#pragma once

#include <numeric>

#include "oracle/dynamic/levelled_graph.hpp"

namespace decrema::dynamic {

// Walks the cycle of every non-tree edge. Works on a copy of the forest, so that a check leaves
// lazy changes pending and counts no work.
template <class Forest>
void check_levels(const LevelledGraph<Forest>& graph) {
  Forest forest = graph.forest();
  forest.settle_and_check();
  const Index num_nodes = graph.num_nodes(), num_handles = graph.num_handles();
  const auto is_tree_edge = [&](Index edge) { return graph.level_of(edge) == graph.tree_edge; };
  const auto far_node = [&](Index arc) { return forest.node_of(twin_of(arc)); };

  std::vector<std::vector<Index>> arcs(num_nodes), edges_of_level(max_levels);
  Level highest = 0;
  for (Index edge = 0; edge < num_handles; ++edge) {
    if (!graph.has_edge(edge)) continue;
    for (int end : {0, 1}) arcs[forest.node_of(arc_of(edge, end))].push_back(arc_of(edge, end));
    if (is_tree_edge(edge)) continue;
    edges_of_level[graph.level_of(edge)].push_back(edge);
    highest = std::max(highest, graph.level_of(edge));
  }

  std::vector<Index> arc_up(num_nodes, none), depth(num_nodes, none), stack;
  for (Index root = 0; root < num_nodes; ++root) {
    if (depth[root] != none) continue;
    depth[root] = 0;
    for (stack = {root}; !stack.empty();) {
      const Index node = stack.back();
      stack.pop_back();
      for (const Index arc : arcs[node]) {
        if (!is_tree_edge(edge_of(arc)) || arc == arc_up[node]) continue;
        const Index child = far_node(arc);
        DECREMA_CHECK(depth[child] == none);
        depth[child] = depth[node] + 1;
        arc_up[child] = twin_of(arc);
        stack.push_back(child);
      }
    }
  }

  // Blocks as disjoint sets of edges, which grow as the level falls.
  std::vector<Index> leader(num_handles), tree_edges(num_handles);
  std::iota(leader.begin(), leader.end(), Index{0});
  for (Index edge = 0; edge < num_handles; ++edge) tree_edges[edge] = is_tree_edge(edge);
  const auto block_of = [&](Index edge) {
    while (leader[edge] != edge) edge = leader[edge] = leader[leader[edge]];
    return edge;
  };
  for (Level level = highest + 1; level >= 0; --level) {
    for (const Index edge : edges_of_level[level]) {
      for (auto [u, v] = graph.ends(edge); u != v; u = far_node(arc_up[u])) {
        if (depth[u] < depth[v]) std::swap(u, v);
        DECREMA_CHECK(arc_up[u] != none);
        const Index other = block_of(edge_of(arc_up[u]));
        if (other == edge) continue;
        leader[other] = edge;
        tree_edges[edge] += tree_edges[other];
      }
      DECREMA_CHECK(tree_edges[edge] <= graph.block_limit(level));
    }
    // Classes correspond one to one to the pairs of a node and a block.
    std::vector<Index> class_of_block(num_handles, none);
    std::vector<bool> class_seen(std::size_t{4} * num_handles);
    for (const std::vector<Index>& at_node : arcs) {
      for (const Index arc : at_node) {
        const Index found = forest.class_of(arc, level);
        Index& expected = class_of_block[block_of(edge_of(arc))];
        DECREMA_CHECK(expected == none ? !class_seen[found] : expected == found);
        class_seen[expected = found] = true;
      }
      for (const Index arc : at_node) class_of_block[block_of(edge_of(arc))] = none;
    }
  }

  for (Level level = 0; level <= highest; ++level) {
    for (const Index edge : edges_of_level[level]) {
      for (int end : {0, 1}) DECREMA_CHECK(forest.marks_of(arc_of(edge, end)) == mark_of(level));
    }
  }
}

}  // namespace decrema::dynamic
