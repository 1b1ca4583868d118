// The public calls on one node, pair or edge. They take labels, with no Python frame in between.

#include "core/shared_graph.hpp"

namespace decrema::bindings {
namespace {

using namespace nb::literals;

// Labels are looked up before the graph is asked for, since a lookup can let another thread in.
template <auto query>
auto ask_pair(SharedGraph& self, nb::handle u, nb::handle v) {
  const Index first = self.labels.index_of(u), second = self.labels.index_of(v);
  return (self.read().*query)(first, second);
}

nb::object nearest_articulation_point(SharedGraph& self, nb::handle u, nb::handle v) {
  const Index found = ask_pair<&Graph::nearest_articulation_point>(self, u, v);
  return found == none ? nb::none() : self.labels.label_of(found);
}

nb::object nearest_bridge(SharedGraph& self, nb::handle u, nb::handle v) {
  const Bridge found = ask_pair<&Graph::nearest_bridge>(self, u, v);
  if (found.edge == none) return nb::none();
  const Edge ends = self.read().edge(found.edge);
  return nb::make_tuple(self.labels.label_of(found.near),
                        self.labels.label_of(ends.u ^ ends.v ^ found.near));
}

void remove_edge(SharedGraph& self, nb::handle u, nb::handle v) {
  const Index first = self.labels.index_of(u), second = self.labels.index_of(v);
  const Index id = self.read().incidence().between(first, second);
  if (id == none)
    raise_error("EdgeNotFound", "no edge remains between " + self.labels.name_of(first) + " and " +
                                    self.labels.name_of(second));
  self.changing([&](Graph& graph) { graph.remove_edge(id); });
}

void remove_edge_by_id(SharedGraph& self, nb::handle i) {
  if (!PyIndex_Check(i.ptr()) || PyBool_Check(i.ptr()))
    raise_error("InvalidInput",
                std::string("an edge id must be an integer, not ") + nb::inst_name(i).c_str());
  const Py_ssize_t given = PyNumber_AsSsize_t(i.ptr(), nullptr);
  if (given == -1 && PyErr_Occurred()) throw nb::python_error();
  const Graph& graph = self.read();
  const auto id = static_cast<Index>(given);
  if (given < 0 || given >= static_cast<Py_ssize_t>(graph.num_edges()))
    raise_error("EdgeNotFound", std::string("edge id ") + nb::str(i).c_str() +
                                    " is out of range: there are " +
                                    std::to_string(graph.num_edges()) + " edge ids");
  if (!graph.has_edge(id))
    raise_error("EdgeNotFound", "edge " + std::to_string(id) + " has already been removed");
  self.changing([&](Graph& changed) { changed.remove_edge(id); });
}

void remove_node(SharedGraph& self, nb::handle v) {
  const Index index = self.labels.index_of(v);
  if (!self.read().has_node(index))
    raise_error("NodeNotFound", "node " + self.labels.name_of(index) + " has already been removed");
  self.read().incidence().index_nodes();  // now, while running out of memory is harmless
  self.changing([&](Graph& graph) { graph.remove_node(index); });
}

bool is_bridge(SharedGraph& self, nb::handle u, nb::handle v) {
  const Index first = self.labels.index_of(u), second = self.labels.index_of(v);
  const Index id = self.read().incidence().between(first, second);
  return id != none && self.read().is_bridge(id);
}

bool has_edge(SharedGraph& self, nb::handle u, nb::handle v) {
  const Index first = self.labels.find(u), second = self.labels.find(v);
  return first != none && second != none && self.read().incidence().between(first, second) != none;
}

bool has_node(SharedGraph& self, nb::handle v) {
  const Index index = self.labels.find(v);
  return index != none && self.read().has_node(index);
}

template <auto query>
auto ask_node(SharedGraph& self, nb::handle v) {
  const Index index = self.labels.index_of(v);
  return (self.read().*query)(index);
}

template <auto field>
Index total(SharedGraph& self) {
  return self.read().census().totals().*field;
}

}  // namespace

void bind_scalar_calls(GraphClass& graph) {
  const auto u = "u"_a.none(), v = "v"_a.none();
  using Totals = Census::Totals;
  graph
      .def("remove_edge", remove_edge, u, v,
           "Remove one remaining edge between u and v, or raise `EdgeNotFound`.\n\n"
           "Costs what `remove_edge_by_id` does. The first call that names an edge by its ends\n"
           "builds an index, in linear time.")
      .def("remove_edge_by_id", remove_edge_by_id, "i"_a.none(),
           "Remove the edge in row i of `edges`, or raise `EdgeNotFound`.\n\n"
           "Usually changes one region of 64 nodes. The page on the algorithm has the bounds.")
      .def("remove_node", remove_node, v,
           "Remove v and its remaining edges, or raise `NodeNotFound`.\n\n"
           "Costs the removal of those edges. The first call builds an index, in linear time.")
      .def("connected", ask_pair<&Graph::connected>, u, v,
           "Whether a path joins u and v. Constant time.")
      .def("two_edge_connected", ask_pair<&Graph::two_edge_connected>, u, v,
           "Whether u and v are connected and no one edge separates them. Constant time.")
      .def("biconnected", ask_pair<&Graph::biconnected>, u, v,
           "Whether u and v are two-edge-connected and no third node separates them.\n\n"
           "So it is False for the ends of a bridge. Constant time.")
      .def("nearest_articulation_point", nearest_articulation_point, u, v,
           "Of the third nodes that separate u from v, the nearest to u; else None.\n\n"
           "None also if they are not connected. Constant time.")
      .def("nearest_bridge", nearest_bridge, u, v,
           "Of the edges that separate u from v, the nearest to u; else None.\n\n"
           "The end on u's side comes first. None also if they are not connected. Constant time.")
      .def("is_bridge", is_bridge, u, v,
           "Whether an edge between u and v remains and is their only route.\n\n"
           "Costs what `has_edge` does.")
      .def("has_edge", has_edge, u, v,
           "Whether an edge between u and v remains; False for unknown nodes.\n\n"
           "Amortised constant time, after the first call that names an edge by its ends has\n"
           "built an index.")
      .def("has_node", has_node, v, "Whether v is a node that remains. Constant time.")
      .def("is_articulation_point", ask_node<&Graph::is_articulation_point>, v,
           "Whether removing v would part two other nodes. Constant time.")
      .def("degree", ask_node<&Graph::degree>, v,
           "How many remaining edges end at v, a loop twice. Constant time.")
      .def("component_size", ask_node<&Graph::component_size>, v,
           "How many nodes are connected to v, itself too; 0 if it is removed. Constant time.")
      .def_prop_ro("num_nodes", total<&Totals::nodes>, "How many nodes remain. Constant time.")
      .def_prop_ro("num_edges", total<&Totals::edges>,
                   "How many edges remain, loops too. Constant time.")
      .def_prop_ro("num_components", total<&Totals::components>,
                   "How many components the remaining nodes form. Constant time.")
      .def_prop_ro("largest_component_size", total<&Totals::largest>,
                   "How many nodes the largest component has. Constant time.")
      .def_prop_ro("num_bridges", total<&Totals::bridges>,
                   "How many remaining edges are bridges. Constant time.")
      .def_prop_ro("num_articulation_points", total<&Totals::articulation_points>,
                   "How many remaining nodes are articulation points. Constant time.");
}

}  // namespace decrema::bindings
