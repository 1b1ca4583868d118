#include "check/check.hpp"

#include <algorithm>
#include <memory>

#include "bulk/listings.hpp"
#include "bulk/low_points.hpp"

namespace decrema {
namespace {

std::vector<Square> sorted(std::vector<Square> squares) {
  for (Square& square : squares) std::sort(square.vertices.begin(), square.vertices.end());
  std::sort(squares.begin(), squares.end());
  return squares;
}

void check_census(const Graph& graph) {
  LowPoints truth(graph);
  Census::Totals totals{};
  Index second = 0;
  std::vector<Index> degrees(graph.num_nodes());
  for (Index v = 0; v < graph.num_nodes(); ++v) {
    const Index size = graph.has_node(v) ? truth.search_from(v) : 0;
    if (size == 0) continue;
    DECREMA_CHECK(graph.component_size(v) == size);
    totals.nodes += size;
    totals.connected_pairs += std::uint64_t{size} * (size - 1) / 2;
    second = std::max(second, std::min(totals.largest, size));
    totals.largest = std::max(totals.largest, size);
    ++totals.components;
  }
  for (Index id = 0; id < graph.num_edges(); ++id) {
    if (!graph.has_edge(id)) continue;
    DECREMA_CHECK(graph.is_bridge(id) == (truth.cut_off_by_edge[id] > 0));
    totals.bridges += graph.is_bridge(id);
    ++totals.edges;
    ++degrees[graph.edge(id).u];
    ++degrees[graph.edge(id).v];
  }
  for (Index v = 0; v < graph.num_nodes(); ++v) {
    DECREMA_CHECK(graph.degree(v) == degrees[v]);
    DECREMA_CHECK(graph.queries().blocks_at(v) == truth.blocks_at[v]);
    totals.articulation_points += truth.blocks_at[v] > 1;
  }
  DECREMA_CHECK(graph.census().totals() == totals && graph.census().second_largest() == second);
}

void check_weights(const Graph& graph) {
  const Weights& weights = graph.weights();
  if (!weights.exist()) return;
  const std::vector<Index> labels = component_labels(graph);
  std::vector<Amount> sums(graph.num_nodes());
  for (Index v = 0; v < graph.num_nodes(); ++v)
    if (labels[v] != none) sums[labels[v]] += weights.amount(v);
  for (Index v = 0; v < graph.num_nodes(); ++v)
    DECREMA_CHECK(labels[v] == none || graph.queries().component_mass(v).weight == sums[labels[v]]);
  Amount total, shortfall;
  for (const Amount sum : sums) total += sum, shortfall += sum.if_positive();
  DECREMA_CHECK(graph.census().sums().total == total);
  DECREMA_CHECK(graph.census().sums().shortfall == shortfall);
}

void check_against_rebuild(const Graph& graph) {
  const auto edges = std::make_unique<bool[]>(graph.num_edges());
  const auto nodes = std::make_unique<bool[]>(graph.num_nodes());
  for (Index id = 0; id < graph.num_edges(); ++id) edges[id] = graph.is_removed(id);
  for (Index v = 0; v < graph.num_nodes(); ++v) nodes[v] = !graph.has_node(v);
  const Graph rebuilt(graph.spec(), {edges.get(), graph.num_edges()},
                      {nodes.get(), graph.num_nodes()});

  const Hierarchy &kept = graph.hierarchy(), &fresh = rebuilt.hierarchy();
  if (kept.leaves()) DECREMA_CHECK(blocks_of(*kept.leaves()) == blocks_of(*fresh.leaves()));
  for (int i = 0; i < kept.num_levels(); ++i) {
    DECREMA_CHECK(squares_of(kept.level(i)) == squares_of(fresh.level(i)));
    DECREMA_CHECK(blocks_of(kept.level(i)) == blocks_of(fresh.level(i)));
  }
  DECREMA_CHECK(graph.census().totals() == rebuilt.census().totals());
  DECREMA_CHECK(component_labels(graph) == component_labels(rebuilt));
  DECREMA_CHECK(block_labels(graph) == block_labels(rebuilt));
  for (Index v = 0; v < graph.num_nodes(); ++v)
    DECREMA_CHECK(graph.queries().last_gate(v) == rebuilt.queries().last_gate(v));
}

}  // namespace

std::vector<Square> squares_of(const Level& level) {
  const Patchwork& graph = level.graph();
  std::vector<Square> squares;
  for (Index x = 0; x < graph.num_nodes(); ++x) {
    if (graph.is_solid(x) && level.is_present(x)) squares.push_back({true, {}, {}});
    for (const Patchwork::Arc& arc : graph.arcs(x)) {
      if (graph.is_solid(x))
        squares.back().vertices.push_back(level.vertex(arc.to));
      else if (x < arc.to && graph.is_round(arc.to))
        squares.push_back(
            {false, graph.link(arc.link).cuts, {level.vertex(x), level.vertex(arc.to)}});
    }
  }
  return sorted(std::move(squares));
}

std::vector<Square> blocks_of(const Level& level) {
  std::vector<Square> blocks;
  for (Index x = 0; x < level.graph().num_nodes(); ++x) {
    if (level.graph().node(x).kind != Patchwork::Kind::block || !level.is_present(x)) continue;
    const Index link = level.link_of(x);
    blocks.push_back({link == none, link == none ? Cuts{} : level.graph().link(link).cuts, {}});
    level.forest().for_neighbours(
        x, [&](Index round) { blocks.back().vertices.push_back(level.vertex(round)); });
  }
  return sorted(std::move(blocks));
}

std::vector<Square> blocks_of(const Leaves& leaves) {
  std::vector<Square> blocks;
  for (Index id = 0; id < leaves.size(); ++id) {
    const Leaf& leaf = leaves[id];
    for (Mask used = leaf.used_blocks; used;) {
      Mask children = leaf.children_of_block(take_lowest(used));
      DECREMA_CHECK(children != 0);
      const bool is_bridge = children & leaf.bridges;
      blocks.push_back({!is_bridge, {is_bridge}, {leaf.vertex[leaf.parent[lowest(children)]]}});
      while (children) blocks.back().vertices.push_back(leaf.vertex[take_lowest(children)]);
    }
  }
  return sorted(std::move(blocks));
}

void check(const Graph& graph) {
  const Hierarchy& hierarchy = graph.hierarchy();
  if (hierarchy.leaves()) hierarchy.leaves()->check();
  for (int i = 0; i < hierarchy.num_levels(); ++i) hierarchy.level(i).check();
  check_census(graph);
  check_weights(graph);
  check_against_rebuild(graph);
}

}  // namespace decrema
