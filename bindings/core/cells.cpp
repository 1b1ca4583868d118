// What the cells hold, in the terms of `decrema.model`, so that tests can compare the two.

#include <nanobind/stl/vector.h>

#include "check/check.hpp"
#include "core/methods.hpp"

namespace decrema::bindings {
namespace {

nb::list as_tuples(const std::vector<Square>& squares) {
  nb::list tuples;
  for (const Square& square : squares)
    tuples.append(nb::make_tuple(square.is_solid, square.cuts.bridges > 0, square.vertices));
  return tuples;
}

nb::list cells(SharedGraph& self) {
  const Hierarchy& hierarchy = self.read().network().hierarchy();
  return self.turns.reading([&] {
    nb::list levels;
    for (int i = hierarchy.lowest_level(); i < hierarchy.num_levels(); ++i)
      levels.append(nb::make_tuple(
          as_tuples(i < 0 ? blocks_of(*hierarchy.leaves()) : blocks_of(hierarchy.level(i))),
          i + 1 < hierarchy.num_levels() ? as_tuples(squares_of(hierarchy.level(i + 1)))
                                         : nb::list()));
    return levels;
  });
}

// A round node's own vertex, or those of a square's neighbours.
std::vector<Index> vertices_of(const Level& above, Image image) {
  const Patchwork& graph = above.graph();
  if (const Index link = above.link_at(image); link != none)
    return {above.vertex(graph.link(link).end[0]), above.vertex(graph.link(link).end[1])};
  const Index x = above.holder(image);
  if (graph.is_round(x)) return {above.vertex(x)};
  std::vector<Index> vertices;
  for (const Patchwork::Arc& arc : graph.arcs(x)) vertices.push_back(above.vertex(arc.to));
  return vertices;
}

nb::list gates_of(const Leaves& leaves, const Level& above) {
  nb::list rows;
  for (Index id = 0; id < leaves.size(); ++id) {
    const Leaf& leaf = leaves[id];
    for (unsigned x = 0; x < leaf.size; ++x)
      if (has(leaf.boundary, leaf.root[x]))
        rows.append(nb::make_tuple(leaf.vertex[x], leaf.vertex[leaf.gate[x]],
                                   vertices_of(above, leaf.representative(leaf.gate[x]))));
  }
  return rows;
}

nb::list gates_of(const Level& level, const Level& above) {
  nb::list rows;
  for (Index x = 0; x < level.graph().num_nodes(); ++x) {
    if (!level.graph().is_round(x) || !level.is_present(x)) continue;
    if (level.forest().component(level.forest().component_of(x)).above == none) continue;
    const Index gate = level.image(x) == none ? level.gate({x, false}) : x;
    rows.append(nb::make_tuple(level.vertex(x), level.vertex(gate),
                               vertices_of(above, level.representative(gate))));
  }
  return rows;
}

nb::list gates(SharedGraph& self) {
  const Hierarchy& hierarchy = self.read().network().hierarchy();
  return self.turns.reading([&] {
    nb::list levels;
    for (int i = hierarchy.lowest_level(); i + 1 < hierarchy.num_levels(); ++i)
      levels.append(i < 0 ? gates_of(*hierarchy.leaves(), hierarchy.level(0))
                          : gates_of(hierarchy.level(i), hierarchy.level(i + 1)));
    return levels;
  });
}

}  // namespace

void bind_cells(nb::handle graph) {
  def_private(graph, "_cells", cells);
  def_private(graph, "_gates", gates);
}

}  // namespace decrema::bindings
