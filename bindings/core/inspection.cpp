// Calls that read the present state in bulk: labels, listings, statistics and checks.

#include <nanobind/stl/vector.h>

#include "bulk/listings.hpp"
#include "bulk/low_points.hpp"
#include "check/check.hpp"
#include "core/index_arrays.hpp"
#include "core/shared_graph.hpp"

namespace decrema::bindings {
namespace {

using namespace nb::literals;

template <class Work>
auto read_without_gil(SharedGraph& self, Work work) {
  return self.reading([&](const Graph& graph) { return without_gil([&] { return work(graph); }); });
}

template <std::vector<Index> (*list)(const Graph&)>
auto listing(SharedGraph& self) {
  return to_numpy<std::int32_t>(read_without_gil(self, list));
}

auto indices_of(SharedGraph& self, const nb::list& labels) {
  std::vector<Index> indices;
  for (const nb::handle label : nb::tuple(labels)) indices.push_back(self.labels.index_of(label));
  return to_numpy<std::int32_t>(std::move(indices));
}

nb::list labels_of(SharedGraph& self, const AnyIndices& indices) {
  nb::list labels;
  for (const Index index : node_indices(indices, self.labels.count()))
    labels.append(self.labels.label_of(index));
  return labels;
}

nb::tuple removed(SharedGraph& self) {
  const Graph& graph = self.read();
  std::vector<std::uint8_t> edges(graph.num_edges()), nodes(graph.num_nodes());
  for (Index id = 0; id < graph.num_edges(); ++id) edges[id] = !graph.has_edge(id);
  for (Index v = 0; v < graph.num_nodes(); ++v) nodes[v] = !graph.has_node(v);
  return nb::make_tuple(to_numpy<bool>(std::move(edges)), to_numpy<bool>(std::move(nodes)));
}

std::vector<Index> degrees(const Graph& graph) {
  std::vector<Index> found(graph.num_nodes());
  for (Index v = 0; v < graph.num_nodes(); ++v) found[v] = graph.census().degree(v);
  return found;
}

auto incident_edges(SharedGraph& self, const AnyIndices& indices) {
  Graph& graph = self.read();
  std::vector<Index> ids;
  for (const Index v : node_indices(indices, graph.num_nodes()))
    for (const Index id : graph.incidence().at(v)) ids.push_back(id);
  return to_numpy<std::int32_t>(std::move(ids));
}

auto reachable_from(SharedGraph& self, const AnyIndices& indices) {
  Graph& graph = self.read();
  return to_numpy<std::int32_t>(reachable(graph, node_indices(indices, graph.num_nodes())));
}

nb::tuple cut_off_counts(SharedGraph& self, Index root) {
  if (root >= self.labels.count()) throw InvalidInput("the root is out of range");
  LowPoints found = read_without_gil(self, [&](const Graph& graph) {
    LowPoints points(graph);
    points.search_from(root);
    return points;
  });
  return nb::make_tuple(to_numpy<std::int32_t>(std::move(found.cut_off_by_node)),
                        to_numpy<std::int32_t>(std::move(found.cut_off_by_edge)));
}

nb::dict stats(SharedGraph& self) {
  return self.reading([](const Graph& graph) {
    const Hierarchy& hierarchy = graph.hierarchy();
    nb::list sizes;
    const auto add_level = [&](Index cells, std::size_t nodes, std::uint64_t changes) {
      nb::dict size;
      size["cells"] = cells;
      size["nodes"] = nodes;
      size["patch_changes"] = changes;
      sizes.append(size);
    };
    const auto changes_above = [&](int i) {
      return i + 1 < hierarchy.num_levels() ? hierarchy.level(i + 1).patch_changes : 0;
    };
    if (const Leaves* leaves = hierarchy.leaves()) {
      std::size_t nodes = 0;
      for (Index id = 0; id < leaves->size(); ++id) nodes += (*leaves)[id].size;
      add_level(leaves->size(), nodes, changes_above(-1));
    }
    for (int i = 0; i < hierarchy.num_levels(); ++i) {
      const Level& level = hierarchy.level(i);
      add_level(level.num_cells(), level.first_size(), changes_above(i));
    }
    nb::dict all;
    all["levels"] = sizes.size() - 1;
    all["work"] = graph.work();
    all["bytes"] = graph.bytes();
    all["level_sizes"] = sizes;
    return all;
  });
}

nb::list as_tuples(const std::vector<Square>& squares) {
  nb::list tuples;
  for (const Square& square : squares)
    tuples.append(nb::make_tuple(square.is_solid, square.cuts.bridges > 0, square.vertices));
  return tuples;
}

nb::list cells(SharedGraph& self) {
  return self.reading([](const Graph& graph) {
    const Hierarchy& hierarchy = graph.hierarchy();
    nb::list levels;
    for (int i = hierarchy.lowest_level(); i < hierarchy.num_levels(); ++i)
      levels.append(nb::make_tuple(
          as_tuples(i < 0 ? blocks_of(*hierarchy.leaves()) : blocks_of(hierarchy.level(i))),
          i + 1 < hierarchy.num_levels() ? as_tuples(squares_of(hierarchy.level(i + 1)))
                                         : nb::list()));
    return levels;
  });
}

}  // namespace

void bind_inspection(GraphClass& graph) {
  graph
      .def(
          "_index_of",
          [](SharedGraph& self, nb::handle label) { return self.labels.index_of(label); },
          "label"_a.none())
      .def("_indices_of", indices_of, "labels"_a)
      .def("_labels_of", labels_of, "indices"_a)
      .def("_removed", removed)
      .def("_degrees", listing<degrees>)
      .def("_incident_edges", incident_edges, "indices"_a)
      .def("_reachable", reachable_from, "indices"_a)
      .def("_articulation_points", listing<articulation_points>)
      .def("_bridges", listing<bridges>)
      .def("_component_labels", listing<component_labels>)
      .def("_two_edge_labels", listing<two_edge_labels>)
      .def("_block_labels", listing<block_labels>)
      .def("_cut_off_counts", cut_off_counts, "root"_a)
      .def("_cells", cells)
      .def(
          "stats", stats,
          "The structure's shape and costs, as a dict. Time proportional to the number of "
          "cells.\n\n"
          "`levels` is the depth of the division, 0 for a single cell. `work` counts the\n"
          "elementary steps spent on removals so far, undone ones too. `bytes` is the memory\n"
          "reserved. `level_sizes` has, from the finest level to the root, the number of `cells`,\n"
          "of the `nodes` that they were built with, and of `patch_changes` made since.")
      .def(
          "check", [](SharedGraph& self) { read_without_gil(self, check); },
          "Verify every invariant, against a static analysis and a rebuild. Slow.\n\n"
          "Raises `DecremaError` at the first fault, which would be a bug in decrema.");
}

}  // namespace decrema::bindings
