// The module decrema._core: building a graph, and its trials.

#include <nanobind/stl/optional.h>

#include <new>

#include "core/shared_graph.hpp"

namespace decrema::bindings {
namespace {

using namespace nb::literals;
using Flags = std::optional<Vector<bool>>;

// Python's arrays are copied: the core trusts what it is given, and Python could change them.
std::unique_ptr<bool[]> copy_flags(const Flags& flags, std::size_t expected) {
  if (!flags) return nullptr;
  if (flags->size() != expected) throw InvalidInput("the removed flags do not fit the graph");
  auto copy = std::make_unique<bool[]>(expected);
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(flags->data());
  std::transform(bytes, bytes + expected, copy.get(), [](std::uint8_t byte) { return byte != 0; });
  return copy;
}

void construct(SharedGraph* self, std::size_t num_nodes, const Pairs<std::int32_t>& rows,
               const nb::sequence& nesting, bool dynamic_oracle, nb::handle labels,
               const Flags& removed_edges, const Flags& removed_nodes) {
  const std::span<const Edge> edges = checked_edges(num_nodes, rows);
  GraphSpec spec{static_cast<Index>(num_nodes),
                 {edges.begin(), edges.end()},
                 {},
                 dynamic_oracle ? OracleKind::dynamic : OracleKind::search};
  for (const auto& level : to_vector<Vector<std::int32_t>>(nesting))
    spec.nesting.emplace_back(level.data(), level.data() + level.size());
  const auto edge_flags = copy_flags(removed_edges, edges.size());
  const auto node_flags = copy_flags(removed_nodes, num_nodes);
  Labels names(spec.num_nodes, labels);

  auto graph = without_gil([&] {
    return std::make_unique<Graph>(std::move(spec),
                                   std::span(edge_flags.get(), edge_flags ? edges.size() : 0),
                                   std::span(node_flags.get(), node_flags ? num_nodes : 0));
  });
  new (self) SharedGraph(std::move(graph), std::move(names));
}

std::size_t begin_trial(SharedGraph& self) {
  Graph& graph = self.write();
  graph.begin_trial();
  return graph.trial_depth();
}

void end_trial(SharedGraph& self, std::size_t depth, bool keep) {
  // The MemoryError that broke the graph is on its way out of the trial: let that be seen.
  if (self.is_broken()) return;
  Graph& graph = self.write();
  if (depth == 0 || depth != graph.trial_depth())
    throw InvalidInput("trials must end in the reverse of the order in which they began");
  keep ? graph.keep_trial() : graph.undo_trial();
}

// `Trial.__exit__`. It is compiled because Ctrl-C can strike a Python function as it is entered,
// before any `try` in it.
void exit_trial(nb::handle trial, const nb::args&) {
  try {
    trial.attr("_close")();
  } catch (const nb::python_error&) {
    trial.attr("_close")();
    throw;
  }
}

int traverse(PyObject* self, visitproc visit, void* arg) {
  Py_VISIT(Py_TYPE(self));
  return nb::inst_ready(self) ? nb::inst_ptr<SharedGraph>(self)->labels.traverse(visit, arg) : 0;
}

// nanobind enters each new object in a table, and would let std::bad_alloc escape into Python.
void guard_allocation(nb::handle type) {
  newfunc& allocate = reinterpret_cast<PyTypeObject*>(type.ptr())->tp_new;
  static const newfunc unguarded = allocate;
  allocate = [](PyTypeObject* subtype, PyObject* args, PyObject* keywords) {
    try {
      return unguarded(subtype, args, keywords);
    } catch (const std::bad_alloc&) {
      return PyErr_NoMemory();
    }
  };
}

const PyType_Slot slots[] = {{Py_tp_traverse, reinterpret_cast<void*>(traverse)}, {0, nullptr}};

}  // namespace

NB_MODULE(_core, module) {
  nb::set_leak_warnings(false);
  translate_errors();
  module.attr("MAX_NODES") = max_nodes;
  module.attr("MAX_EDGES") = max_edges;
  module.def("exit_trial", exit_trial, nb::is_method());
  GraphClass graph(module, "Graph", nb::type_slots(slots));
  guard_allocation(graph);
  graph
      .def("__init__", construct, "num_nodes"_a, "edges"_a, "nesting"_a, "dynamic_oracle"_a,
           "labels"_a, "removed_edges"_a = nb::none(), "removed_nodes"_a = nb::none())
      .def("_begin_trial", begin_trial)
      .def("_end_trial", end_trial, "depth"_a, "keep"_a);
  bind_scalar_calls(graph);
  bind_array_calls(graph);
  bind_inspection(graph);
}

}  // namespace decrema::bindings
