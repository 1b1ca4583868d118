// The module decrema._core: its types, and building a graph.

#include <nanobind/stl/optional.h>

#include <cmath>

#include "core/index_arrays.hpp"
#include "core/methods.hpp"
#include "support/seen.hpp"

namespace decrema::bindings {
namespace {

using namespace nb::literals;
using Flags = std::optional<Vector<bool>>;

// Python's arrays are copied: the core trusts what it is given, and Python could change them.
std::vector<std::uint8_t> copy_flags(const Flags& flags, std::size_t expected) {
  std::vector<std::uint8_t> copy(expected);
  if (!flags) return copy;
  if (flags->size() != expected) throw InvalidInput("the removed flags do not fit the graph");
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(flags->data());
  std::transform(bytes, bytes + expected, copy.begin(),
                 [](std::uint8_t byte) { return byte != 0; });
  return copy;
}

std::vector<double> copy_weights(const Vector<double>& given, std::size_t expected) {
  const std::vector<double> copy(given.data(), given.data() + given.size());
  const auto is_finite = [](double weight) { return std::isfinite(weight); };
  if (copy.size() != expected || !std::all_of(copy.begin(), copy.end(), is_finite))
    throw InvalidInput("the weights must be a finite number for each node");
  return copy;
}

std::vector<Index> copy_sources(const AnyIndices& given, Index num_nodes) {
  const std::vector<Index> sources = node_indices(given, num_nodes);
  Seen seen(num_nodes, sources.size());
  for (const Index v : sources)
    if (!seen.add(v)) throw InvalidInput("a source is listed twice");
  return sources;
}

void adopt(nb::handle self, std::unique_ptr<Structure> structure, Labels labels,
           nb::object divide) {
  GraphObject& object = as_graph_object(self);
  if (object.graph) throw nb::type_error("this graph has been initialised already");
  object.graph = new SharedGraph(std::move(structure), std::move(labels), std::move(divide));
}

void start(nb::handle self, std::size_t num_nodes, const Pairs<std::int32_t>& rows,
           const nb::sequence& levels, bool dynamic_oracle, nb::handle labels,
           const Flags& removed_edges, const Flags& removed_nodes,
           const std::optional<Vector<double>>& weights, const std::optional<AnyIndices>& sources,
           std::size_t num_undivided, nb::object divide) {
  const std::span<const Edge> edges = checked_edges(num_nodes, rows);
  if (sources) check_size(num_nodes + 1, edges.size() + 2 * sources->size());
  Contents all{{edges.begin(), edges.end()},
               copy_flags(removed_edges, edges.size()),
               copy_flags(removed_nodes, num_nodes),
               weights ? copy_weights(*weights, num_nodes) : std::vector<double>(),
               {}};
  if (sources) all.sources = copy_sources(*sources, all.num_nodes());
  Nesting nesting = to_nesting(levels);
  const std::size_t num_divided = edges.size() - num_undivided;
  if (num_undivided > edges.size() ||
      (!nesting.empty() && nesting[0].size() != num_divided + (sources ? 2 * sources->size() : 0)))
    throw InvalidInput("the regions do not nest, or do not fit the graph");
  Labels names(all.num_nodes(), labels);
  auto structure = without_gil([&] {
    return std::make_unique<Structure>(std::move(all), static_cast<Index>(num_divided),
                                       std::move(nesting),
                                       dynamic_oracle ? OracleKind::dynamic : OracleKind::search);
  });
  adopt(self, std::move(structure), std::move(names), std::move(divide));
}

void copy_to(SharedGraph& self, nb::handle twin) {
  const Structure& structure = self.wait_to_read();
  self.turns.reading([&] {
    // Another reader may build the network's own graph meanwhile, which a copy does not look at.
    adopt(twin, without_gil([&] { return std::make_unique<Structure>(structure); }), self.labels,
          self.divide);
  });
}

int traverse_graph(PyObject* self, visitproc visit, void* arg) {
  Py_VISIT(Py_TYPE(self));
  const SharedGraph* graph = reinterpret_cast<GraphObject*>(self)->graph;
  if (!graph) return 0;
  Py_VISIT(graph->divide.ptr());
  return graph->labels.traverse(visit, arg);
}

void deallocate_graph(PyObject* self) {
  PyObject_GC_UnTrack(self);
  delete std::exchange(reinterpret_cast<GraphObject*>(self)->graph, nullptr);
  PyTypeObject* type = Py_TYPE(self);
  type->tp_free(self);
  Py_DECREF(type);
}

nb::object make_type(const char* name, nb::handle base) {
  static PyMethodDef methods[] = {
      {"__class_getitem__", Py_GenericAlias, METH_O | METH_CLASS, nullptr}, {}};
  PyType_Slot slots[] = {{Py_tp_traverse, reinterpret_cast<void*>(traverse_graph)},
                         {Py_tp_dealloc, reinterpret_cast<void*>(deallocate_graph)},
                         {Py_tp_methods, methods},
                         {0, nullptr}};
  PyType_Spec spec{name, sizeof(GraphObject), 0,
                   Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC, slots};
  PyObject* type = PyType_FromSpecWithBases(&spec, base.ptr());
  if (!type) throw nb::python_error();
  return nb::borrow(type);
}

// CPython's quickest way to call a compiled method is taken only for the very class that it names.
nb::type_object with_own_methods(nb::type_object type) {
  auto* own = reinterpret_cast<PyTypeObject*>(type.ptr());
  if (!PyType_IsSubtype(own, graph_type)) throw nb::type_error("expected a class of graphs");
  for (const nb::handle name : nb::module_::import_("builtins").attr("dir")(type)) {
    const nb::object member = nb::getattr(type, name, nb::none());
    if (!Py_IS_TYPE(member.ptr(), &PyMethodDescr_Type)) continue;
    PyTypeObject* owner = PyDescr_TYPE(member.ptr());
    if (!PyType_IsSubtype(owner, graph_type)) continue;
    PyObject* method =
        PyDescr_NewMethod(own, reinterpret_cast<PyMethodDescrObject*>(member.ptr())->d_method);
    if (!method) throw nb::python_error();
    nb::setattr(type, name, nb::steal(method));
  }
  return type;
}

}  // namespace

NB_MODULE(_core, module) {
  nb::set_leak_warnings(false);
  translate_errors();
  module.attr("MAX_NODES") = max_nodes;
  module.attr("MAX_EDGES") = max_edges;
  const nb::object graph = make_type("decrema._core.Graph", {});
  const nb::object supply = make_type("decrema._core.Supply", graph);
  graph_type = reinterpret_cast<PyTypeObject*>(graph.ptr());
  module.def("with_own_methods", with_own_methods, "cls"_a);
  module.attr("Graph") = graph;
  module.attr("Supply") = supply;
  nb::cpp_function_def(start, nb::scope(graph), nb::name("_start"), nb::is_method(), "num_nodes"_a,
                       "edges"_a, "nesting"_a, "dynamic_oracle"_a, "labels"_a,
                       "removed_edges"_a = nb::none(), "removed_nodes"_a = nb::none(),
                       "weights"_a = nb::none(), "sources"_a = nb::none(), "num_undivided"_a = 0,
                       "divide"_a = nb::none());
  def_private(graph, "_copy_to", copy_to, "twin"_a);
  bind_changes(graph, supply);
  bind_additions(graph, supply);
  bind_queries(graph, supply);
  bind_array_calls(graph);
  bind_inspection(graph, supply);
  bind_cells(graph);
  bind_blocks(module, graph);
}

}  // namespace decrema::bindings
