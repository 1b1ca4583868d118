// Calls that read the present state in bulk: labels, listings, statistics and checks.

#include "bulk/listings.hpp"
#include "bulk/low_points.hpp"
#include "check/check.hpp"
#include "core/index_arrays.hpp"
#include "core/methods.hpp"

namespace decrema::bindings {
namespace {

using namespace nb::literals;
using Int32s = Array<std::int32_t>;

// The caller has the turn to read.
template <class Work>
auto read_without_gil(SharedGraph& self, Work work) {
  return self.turns.reading([&] { return without_gil(work); });
}

template <std::vector<Index> (*list)(const Graph&)>
Int32s listing(SharedGraph& self) {
  const Graph& graph = self.wait_to_read().network();
  return to_numpy<std::int32_t>(read_without_gil(self, [&] { return list(graph); }));
}

Int32s indices_of(SharedGraph& self, const nb::list& labels) {
  std::vector<Index> indices;
  for (const nb::handle label : nb::tuple(labels)) indices.push_back(self.labels.index_of(label));
  return to_numpy<std::int32_t>(std::move(indices));
}

nb::list labels_of(SharedGraph& self, const AnyIndices& indices) {
  return self.labels.labels_of(node_indices(indices, self.labels.count()));
}

Index num_indices(SharedGraph& self) { return self.labels.count(); }
Index num_ids(SharedGraph& self) { return self.wait_to_read().num_edges(); }
auto edge_rows(SharedGraph& self) { return self.edge_rows.array(self.wait_to_read()); }

nb::tuple removed(SharedGraph& self) {
  const Structure& graph = self.wait_to_read();
  std::vector<std::uint8_t> own(graph.num_edges()), absent(own.size()), nodes(graph.num_nodes());
  for (Index id = 0; id < own.size(); ++id) {
    own[id] = graph.is_removed(id);
    absent[id] = !graph.has_edge(id);
  }
  for (Index v = 0; v < nodes.size(); ++v) nodes[v] = !graph.has_node(v);
  return nb::make_tuple(to_numpy<bool>(std::move(own)), to_numpy<bool>(std::move(nodes)),
                        to_numpy<bool>(std::move(absent)));
}

bool has_weights(SharedGraph& self) { return self.wait_to_read().primary().has_weights(); }

Array<double> weights(SharedGraph& self) {
  const Structure& graph = self.wait_to_read();
  std::vector<double> all(graph.num_nodes());
  for (Index v = 0; v < all.size(); ++v) all[v] = graph.weight(v);
  return to_numpy<double>(std::move(all));
}

nb::tuple contents(SharedGraph& self, Index first_added) {
  const Structure& structure = self.wait_to_read();
  return self.turns.reading([&] {
    Contents all = structure.contents();
    nb::list added;
    for (Index v = first_added; v < all.num_nodes(); ++v) added.append(self.labels.label_of(v));
    return nb::make_tuple(
        added, to_numpy_pairs(all.edges), to_numpy<bool>(std::move(all.removed_edges)),
        to_numpy<bool>(std::move(all.removed_nodes)),
        all.weights.empty() ? nb::none() : nb::cast(to_numpy<double>(std::move(all.weights))),
        all.sources ? nb::cast(to_numpy<std::int32_t>(std::move(*all.sources))) : nb::none());
  });
}

Int32s incident_edges(SharedGraph& self, const AnyIndices& indices) {
  const Structure& structure = self.wait_to_read();
  std::vector<Index> ids;
  for (const Index v : node_indices(indices, structure.num_nodes()))
    for (const Index id : structure.primary().incidence().at(structure.inner_node(v)))
      if (structure.outer_edge(id) != none) ids.push_back(structure.outer_edge(id));
  return to_numpy<std::int32_t>(std::move(ids));
}

Int32s reachable_from(SharedGraph& self, const AnyIndices& indices) {
  Graph& graph = self.wait_to_read().network();
  return to_numpy<std::int32_t>(reachable(graph, node_indices(indices, graph.num_nodes())));
}

nb::list sources(SharedGraph& self) {
  return self.labels.labels_of(supply_of(self.wait_to_read()).sources());
}

nb::list unsupplied(SharedGraph& self) {
  const Supply& supply = supply_of(self.wait_to_read());
  return self.labels.labels_of(read_without_gil(self, [&] {
    std::vector<Index> found;
    for (Index v = 0; v < supply.num_nodes(); ++v)
      if (supply.has_node(v) && !supply.supplied(v)) found.push_back(v);
    return found;
  }));
}

// In numbers of nodes if the amounts are Index, and by weight if they are double.
template <class Shown, class Sum>
nb::tuple cut_off(SharedGraph& self) {
  const Supply& supply = supply_of(self.wait_to_read());
  std::vector<Sum> by_node(supply.num_nodes()), by_edge(supply.num_edges());
  read_without_gil(self, [&] {
    LowPoints points(supply.graph());
    points.search_from(Supply::hub);
    const auto sum = [&](const auto& counts, const auto& amounts, Index x) -> Sum {
      if constexpr (std::is_floating_point_v<Sum>)
        if (supply.has_weights()) return supply.graph().weights().value(amounts[x]);
      return counts[x];
    };
    for (Index v = 0; v < by_node.size(); ++v)
      by_node[v] = sum(points.cut_off_by_node, points.weight_by_node, Supply::inner_node(v));
    for (Index id = 0; id < by_edge.size(); ++id)
      by_edge[id] = sum(points.cut_off_by_edge, points.weight_by_edge, supply.inner_edge(id));
  });
  return nb::make_tuple(to_numpy<Shown>(std::move(by_node)), to_numpy<Shown>(std::move(by_edge)));
}

nb::object check_all(SharedGraph& self) {
  const Structure& structure = self.wait_to_read();
  const Graph* beside = structure.supply() ? structure.network_if_built() : nullptr;
  read_without_gil(self, [&] {
    check(structure.primary());
    if (beside) check(*beside);
  });
  return nb::none();
}

nb::object stats(SharedGraph& self) {
  const Structure& structure = self.read();
  return self.turns.reading([&] {
    const Hierarchy& hierarchy = structure.primary().hierarchy();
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
    all["work"] = structure.work();
    all["bytes"] = structure.bytes();
    all["level_sizes"] = sizes;
    return all;
  });
}

}  // namespace

void bind_inspection(nb::handle graph, nb::handle supply) {
  def<num_indices>(graph, "_num_indices", {}, "");
  def<num_ids>(graph, "_num_ids", {}, "");
  def_private(graph, "_indices_of", indices_of, "labels"_a);
  def_private(graph, "_labels_of", labels_of, "indices"_a);
  def_private(graph, "_edge_rows", edge_rows);
  def_private(graph, "_removed", removed);
  def_private(graph, "_has_weights", has_weights);
  def_private(graph, "_weights", weights);
  def_private(graph, "_contents", contents, "first_added"_a);
  def_private(graph, "_degrees", &listing<degrees>);
  def_private(graph, "_incident_edges", incident_edges, "indices"_a);
  def_private(graph, "_reachable", reachable_from, "indices"_a);
  def_private(graph, "_articulation_points", &listing<articulation_points>);
  def_private(graph, "_bridges", &listing<bridges>);
  def_private(graph, "_component_labels", &listing<component_labels>);
  def_private(graph, "_two_edge_labels", &listing<two_edge_labels>);
  def_private(graph, "_block_labels", &listing<block_labels>);
  def<stats>(
      graph, "stats", {},
      "The structure's shape and costs, as a dict. Time proportional to the number of cells.\n\n"
      "`levels` is the depth of the division, 0 for a single cell. `work` counts the\n"
      "elementary steps spent on changes so far, undone ones too. `bytes` is the memory\n"
      "reserved. `level_sizes` has, from the finest level to the root, the number of `cells`,\n"
      "of the `nodes` that they were built with, and of `patch_changes` made since.");
  def<check_all>(graph, "check", {},
                 "Verify every invariant, against a static analysis and a rebuild. Slow.\n\n"
                 "Raises `DecremaError` at the first fault, which would be a bug in decrema.");
  def_private(supply, "_sources", sources);
  def_private(supply, "_unsupplied", unsupplied);
  def_private(supply, "_cut_off_counts", &cut_off<std::int32_t, Index>);
  def_private(supply, "_cut_off_weights", &cut_off<double, double>);
}

}  // namespace decrema::bindings
