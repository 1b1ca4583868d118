// The public questions about one node, pair or edge, and the counts. They take labels.

#include <bit>
#include <map>

#include "core/methods.hpp"

namespace decrema::bindings {
namespace {

// Labels are looked up before the graph is asked for, since a lookup can let another thread in.
template <auto query>
auto ask_pair(SharedGraph& self, nb::handle u, nb::handle v) {
  const Index first = self.labels.index_of(u), second = self.labels.index_of(v);
  return (self.read(first, second).network().*query)(first, second);
}

template <auto query>
auto ask_node(SharedGraph& self, nb::handle v) {
  const Index index = self.labels.index_of(v);
  return (self.read(index).network().*query)(index);
}

template <auto query>
auto ask_supply(SharedGraph& self, nb::handle v) {
  const Index index = self.labels.index_of(v);
  return (supply_of(self.read(index)).*query)(index);
}

nb::object nearest_articulation_point(SharedGraph& self, nb::handle u, nb::handle v) {
  return label_or_none(self, ask_pair<&Graph::nearest_articulation_point>(self, u, v));
}

nb::object nearest_bridge(SharedGraph& self, nb::handle u, nb::handle v) {
  return bridge_ends(self, ask_pair<&Graph::nearest_bridge>(self, u, v));
}

nb::object critical_node(SharedGraph& self, nb::handle v) {
  return label_or_none(self, ask_supply<&Supply::critical_node>(self, v));
}

nb::object critical_edge(SharedGraph& self, nb::handle v) {
  return bridge_ends(self, ask_supply<&Supply::critical_edge>(self, v));
}

bool is_bridge(SharedGraph& self, nb::handle u, nb::handle v) {
  const Index first = self.labels.index_of(u), second = self.labels.index_of(v);
  Structure& structure = self.read(first, second);
  const Index id = structure.between(first, second);
  return id != none && structure.network().is_bridge(id);
}

bool has_edge(SharedGraph& self, nb::handle u, nb::handle v) {
  const Index first = self.labels.find(u), second = self.labels.find(v);
  return first != none && second != none && self.read(first, second).between(first, second) != none;
}

bool has_node(SharedGraph& self, nb::handle v) {
  const Index index = self.labels.find(v);
  return index != none && self.read(index).has_node(index);
}

bool is_edge_removed(SharedGraph& self, nb::handle i) {
  const Index id = edge_id(self, i, false);
  return self.structure->is_removed(id);
}

double weight(SharedGraph& self, nb::handle v) {
  const Index index = self.labels.index_of(v);
  return self.read(index).weight(index);
}

Index node_index(SharedGraph& self, nb::handle v) { return self.labels.index_of(v); }

Index num_nodes(Structure& structure) { return structure.num_remaining_nodes(); }
Index num_edges(Structure& structure) { return structure.num_remaining_edges(); }
Index second_largest(Structure& structure) { return structure.network().census().second_largest(); }
double shortfall(Structure& structure) { return structure.network().shortfall(); }

template <auto field>
auto total(Structure& structure) {
  return structure.network().census().totals().*field;
}

template <auto read>
auto supply_total(Structure& structure) {
  return (supply_of(structure).*read)();
}

std::map<std::string, Field> fields;

std::uint64_t bits_of(double sum) { return std::bit_cast<std::uint64_t>(sum); }
std::uint64_t bits_of(std::integral auto count) { return count; }

// A property that a trace can record.
template <auto read>
void def_count(nb::handle type, const char* name, const char* doc) {
  def_property<read>(type, name, doc);
  fields[name] = [](Structure& structure) { return bits_of(read(structure)); };
}

void bind_counts(nb::handle graph, nb::handle supply) {
  using Totals = Census::Totals;
  def_count<num_nodes>(graph, "num_nodes", "How many nodes remain. Constant time.");
  def_count<num_edges>(graph, "num_edges", "How many edges remain, loops too. Constant time.");
  def_count<total<&Totals::components>>(
      graph, "num_components", "How many components the remaining nodes form. Constant time.");
  def_count<total<&Totals::largest>>(graph, "largest_component_size",
                                     "How many nodes the largest component has. Constant time.");
  def_count<second_largest>(graph, "second_largest_component_size",
                            "How many nodes the next component has; 0 if none. Constant time.");
  def_count<total<&Totals::connected_pairs>>(
      graph, "num_connected_pairs",
      "How many unordered pairs of different nodes are connected. Constant time.");
  def_count<total<&Totals::bridges>>(graph, "num_bridges",
                                     "How many remaining edges are bridges. Constant time.");
  def_count<total<&Totals::articulation_points>>(
      graph, "num_articulation_points",
      "How many remaining nodes are articulation points. Constant time.");
  def_count<shortfall>(
      graph, "shortfall",
      "The sum, over components, of their weight where it is positive. Constant time.\n\n"
      "With demand less capacity as the weight, it is the demand that its island cannot meet.");
  def_count<supply_total<&Supply::num_supplied>>(
      supply, "num_supplied",
      "How many nodes are supplied, the remaining sources among them. Constant time.");
  def_count<supply_total<&Supply::supplied_weight>>(
      supply, "supplied_weight", "The weight of the supplied nodes. Constant time.");
  def_count<supply_total<&Supply::unsupplied_weight>>(
      supply, "unsupplied_weight",
      "The weight of the remaining nodes that are not supplied. Constant time.");
  def_property<supply_total<&Supply::num_remaining_sources>>(supply, "_num_remaining_sources", "");
}

}  // namespace

Field field_named(const std::string& name) {
  const auto at = fields.find(name);
  if (at == fields.end()) throw InvalidInput("there is no such field");
  return at->second;
}

void bind_queries(nb::handle graph, nb::handle supply) {
  def<ask_pair<&Graph::connected>>(graph, "connected", {"u", "v"},
                                   "Whether a path joins u and v. Constant time.");
  def<ask_pair<&Graph::two_edge_connected>>(
      graph, "two_edge_connected", {"u", "v"},
      "Whether u and v are connected and no one edge separates them. Constant time.");
  def<ask_pair<&Graph::biconnected>>(
      graph, "biconnected", {"u", "v"},
      "Whether u and v are two-edge-connected and no third node separates them.\n\n"
      "So it is False for the ends of a bridge. Constant time.");
  def<nearest_articulation_point>(
      graph, "nearest_articulation_point", {"u", "v"},
      "Of the third nodes that separate u from v, the nearest to u; else None.\n\n"
      "None also if they are not connected. Constant time.");
  def<nearest_bridge>(
      graph, "nearest_bridge", {"u", "v"},
      "Of the edges that separate u from v, the nearest to u; else None.\n\n"
      "The end on u's side comes first. None also if they are not connected. Constant time.");
  def<is_bridge>(graph, "is_bridge", {"u", "v"},
                 "Whether an edge between u and v remains and is their only route.\n\n"
                 "Costs what `has_edge` does.");
  def<has_edge>(graph, "has_edge", {"u", "v"},
                "Whether an edge between u and v remains; False for unknown nodes.\n\n"
                "Amortised constant time, after the first call that names an edge by its ends has\n"
                "built an index.");
  def<has_node>(graph, "has_node", {"v"}, "Whether v is a node that remains. Constant time.");
  def<is_edge_removed>(
      graph, "is_edge_removed", {"i"},
      "Whether edge i is removed in its own right, and so can be restored. Constant time.\n\n"
      "False for an edge that only went with one of its ends.");
  def<ask_node<&Graph::is_articulation_point>>(
      graph, "is_articulation_point", {"v"},
      "Whether removing v would part two other nodes. Constant time.");
  def<ask_node<&Graph::degree>>(graph, "degree", {"v"},
                                "How many remaining edges end at v, a loop twice. Constant time.");
  def<ask_node<&Graph::component_size>>(
      graph, "component_size", {"v"},
      "How many nodes are connected to v, itself too; 0 if it is removed. Constant time.");
  def<ask_node<&Graph::component_weight>>(
      graph, "component_weight", {"v"},
      "The weight of the nodes connected to v, itself too; 0 if it is removed. Constant time.");
  def<weight>(graph, "weight", {"v"}, "The weight of v, whether it remains or not. Constant time.");
  def<node_index>(graph, "node_index", {"v"},
                  "The position of a node in `nodes`, whether it remains or not. Constant time.");

  def<ask_supply<&Supply::supplied>>(
      supply, "supplied", {"v"},
      "Whether v remains and is connected to a remaining source. Constant time.");
  def<ask_supply<&Supply::is_source>>(supply, "is_source", {"v"},
                                      "Whether v is a source, removed or not. Constant time.");
  def<critical_node>(
      supply, "critical_node", {"v"},
      "The nearest other node whose loss would cut v off from every source. Constant time.\n\n"
      "It may be a source. None if there is no such node, or if v is not supplied.");
  def<critical_edge>(
      supply, "critical_edge", {"v"},
      "The nearest edge whose loss would cut v off from every source. Constant time.\n\n"
      "The end on v's side comes first. None if there is no such edge, or if v is not supplied.");
  bind_counts(graph, supply);
}

}  // namespace decrema::bindings
