// Removing and restoring one edge, node or source.

#include "bulk/lookahead.hpp"
#include "core/methods.hpp"

namespace decrema::bindings {
namespace {

nb::object change_edge(SharedGraph& self, Index id, bool restore) {
  Structure& structure = *self.structure;
  fetch_for_lone_change(structure.primary(), structure.inner_edge(id));
  const auto change = [&] { structure.change_edge(id, restore); };
  Supply* supply = structure.supply();
  if (!supply) return self.turns.changing(change), nb::none();
  if (restore) return reported(self, [&](Supply&) { supply->watch_edge(id); }, change);
  // Most removals split nothing, and then there is no need to ask who is supplied.
  structure.index_nodes();
  std::span<const Index> lost;
  self.turns.changing([&, before = supply->num_components()] {
    change();
    if (supply->num_components() != before) lost = supply->cut_off_by(id);
  });
  return self.labels.labels_of(lost);
}

template <bool restore>
nb::object change_pair(SharedGraph& self, nb::handle u, nb::handle v) {
  const Index first = self.labels.index_of(u), second = self.labels.index_of(v);
  const Structure& structure = self.write(first, second);
  fetch_for_lone_change(structure.primary(),
                        Edge{structure.inner_node(first), structure.inner_node(second)});
  const Index id =
      restore ? structure.removed_between(first, second) : structure.between(first, second);
  if (id == none)
    raise_error(
        restore ? "InvalidInput" : "EdgeNotFound",
        (restore ? "no edge is removed in its own right between " : "no edge remains between ") +
            self.labels.name_of(first) + " and " + self.labels.name_of(second));
  return change_edge(self, id, restore);
}

nb::object remove_edge_by_id(SharedGraph& self, nb::handle i) {
  const Index id = edge_id(self, i, true);
  if (!self.structure->has_edge(id))
    raise_error("EdgeNotFound", "edge " + std::to_string(id) + why_not_to_change(self, id, false));
  return change_edge(self, id, false);
}

nb::object restore_edge_by_id(SharedGraph& self, nb::handle i) {
  const Index id = edge_id(self, i, true);
  if (!self.structure->is_removed(id))
    raise_error("InvalidInput", "edge " + std::to_string(id) + why_not_to_change(self, id, true));
  return change_edge(self, id, true);
}

template <bool restore>
nb::object change_node(SharedGraph& self, nb::handle v) {
  const Index index = self.labels.index_of(v);
  Structure& structure = self.write(index);
  if (structure.has_node(index) == restore)
    raise_error(restore ? "InvalidInput" : "NodeNotFound",
                "node " + self.labels.name_of(index) +
                    (restore ? " is not removed" : " has already been removed"));
  structure.index_nodes();
  return reported(
      self, [&](Supply& supply) { supply.watch_node(index, restore); },
      [&] { structure.change_node(index, restore); });
}

nb::object remove_source(SharedGraph& self, nb::handle v) {
  const Index index = self.labels.index_of(v);
  Supply& supply = supply_of(self.write(index));
  if (!supply.is_source(index))
    raise_error("InvalidInput", "node " + self.labels.name_of(index) + " is not a source");
  return reported(
      self, [&](Supply&) { supply.watch_source(index); }, [&] { supply.remove_source(index); });
}

}  // namespace

std::string why_not_to_change(SharedGraph& self, Index id, bool restore) {
  const Structure& structure = *self.structure;
  const std::string fault = restore ? " is not removed" : " has already been removed";
  if (structure.has_edge(id) || structure.is_removed(id)) return fault;
  const Edge ends = structure.edge(id);
  const std::string end = self.labels.name_of(structure.has_node(ends.u) ? ends.v : ends.u);
  return fault + (restore ? " in its own right: restore its end " + end
                          : " with its end " + end +
                                ". To keep it out, use a batch with allow_removed_ends=True");
}

Index edge_id(SharedGraph& self, nb::handle i, bool to_write) {
  const bool is_plain = PyLong_CheckExact(i.ptr());
  if (!is_plain && (!PyIndex_Check(i.ptr()) || PyBool_Check(i.ptr())))
    raise_error("InvalidInput",
                std::string("an edge id must be an integer, not ") + nb::inst_name(i).c_str());
  int overflow;  // which gives -1
  const std::int64_t given = PyLong_AsLongLongAndOverflow(i.ptr(), &overflow);
  if (given == -1 && PyErr_Occurred()) throw nb::python_error();
  const Index count = (to_write ? self.write() : self.read()).num_edges();
  if (given < 0 || given >= count)
    raise_error("EdgeNotFound", std::string("edge id ") + nb::str(i).c_str() +
                                    " is out of range: there are " + std::to_string(count) +
                                    " edge ids");
  return static_cast<Index>(given);
}

void bind_changes(nb::handle graph, nb::handle supply) {
  def<change_pair<false>>(
      graph, "remove_edge", {"u", "v"},
      "Remove one remaining edge between u and v, or raise `EdgeNotFound`.\n\n"
      "Costs what `remove_edge_by_id` does. The first call that names an edge by its ends\n"
      "builds an index, in linear time.");
  def<remove_edge_by_id>(
      graph, "remove_edge_by_id", {"i"},
      "Remove the edge in row i of `edges`, or raise `EdgeNotFound`.\n\n"
      "Usually changes one region of 64 nodes. The page on the algorithm has the bounds.");
  def<change_node<false>>(
      graph, "remove_node", {"v"},
      "Remove v and its remaining edges, or raise `NodeNotFound`.\n\n"
      "Costs the removal of those edges. The first call builds an index, in linear time.");
  def<change_pair<true>>(
      graph, "restore_edge", {"u", "v"},
      "Take back the removal of one edge between u and v, or raise `InvalidInput`.\n\n"
      "Costs what `restore_edge_by_id` does, and at worst a look at each edge between them. It\n"
      "uses the index of `remove_edge`.");
  def<restore_edge_by_id>(
      graph, "restore_edge_by_id", {"i"},
      "Take back the removal of edge i, whatever has happened since, or raise `InvalidInput`.\n\n"
      "If an end is out, the edge returns when the end does. Usually changes one region of 64\n"
      "nodes. The page on the algorithm has the bounds.");
  def<change_node<true>>(
      graph, "restore_node", {"v"},
      "Take back the removal of v, or raise `InvalidInput`.\n\n"
      "Its edges return, but for those removed in their own right and those whose other end is\n"
      "out. Costs their restoration, and a look at each of the others.");
  def<remove_source>(supply, "remove_source", {"v"},
                     "Make a source an ordinary node. Returns the nodes that lost supply.\n\n"
                     "Costs the removal of two edges. `InvalidInput` if v is no source.");
}

}  // namespace decrema::bindings
