// The `with` blocks of `trial()` and `changes()`. They are compiled for speed, and because Ctrl-C
// can strike a Python function as it is entered, before any `try` in it.

#include "core/methods.hpp"

namespace decrema::bindings {
namespace {

// What both begin with.
struct Block {
  PyObject_HEAD PyObject* graph;
  PyObject* result;  // of changes(): a tuple of its four lists, once it has them
};

struct Trial {
  Block block;
  std::size_t depth;     // its place in the graph's stack, from 0
  std::uint64_t number;  // it is open while that place has this number

  bool is_open(const SharedGraph& graph) const {
    return depth < graph.trials.size() && graph.trials[depth].number == number;
  }
};

struct Changes {
  Block block;
  Structure::Reader reader;
  bool is_open, is_lost;
};

nb::object enter_trial(Trial& trial, SharedGraph& graph) {
  graph.wait_to_write();
  if (trial.is_open(graph))
    throw InvalidInput("this trial is already open: call trial() again for a nested one");
  const unsigned long thread = PyThread_get_thread_ident();
  if (!graph.trials.empty() && graph.thread_of_trials != thread)
    raise_error("GraphUnavailable", "another thread has a trial open: give each thread a copy()");
  graph.divide_if_due();
  prepare_to_throw();
  graph.trials.reserve(2 * std::bit_floor(graph.trials.size() + 1));
  graph.structure->begin_trial();
  graph.thread_of_trials = thread;
  trial.depth = graph.trials.size();
  graph.trials.push_back({trial.number = ++graph.trials_begun, false});
  return nb::borrow(&trial.block.ob_base);
}

nb::object exit_trial(Trial& trial, SharedGraph& graph) {
  if (!trial.is_open(graph) || !graph.turns.wait_to_finish(true)) return nb::none();
  // A suspended generator can hold an inner trial open. That one ends with this one.
  for (; trial.is_open(graph); graph.trials.pop_back())
    graph.structure->end_trial(graph.trials.back().keep);
  graph.edge_rows.keep_first(graph.structure->num_edges());
  const std::vector<nb::object> dropped = graph.labels.keep_first(graph.structure->num_nodes());
  graph.divide_if_due();
  return nb::none();
}

nb::object commit(Trial& trial, SharedGraph& graph) {
  if (!trial.is_open(graph))
    throw InvalidInput("commit() must be called inside the trial's `with` block");
  graph.trials[trial.depth].keep = true;
  return nb::none();
}

nb::object enter_changes(Changes& changes, SharedGraph& graph) {
  graph.wait_to_write();
  if (changes.is_open)
    throw InvalidInput("this block is already open: call changes() again for a nested one");
  graph.divide_if_due();
  changes.reader = graph.structure->open_changes();
  changes.is_open = true;
  changes.is_lost = false;
  Py_CLEAR(changes.block.result);
  return nb::borrow(&changes.block.ob_base);
}

nb::list as_list(const std::vector<Index>& ids) {
  nb::list list;
  for (const Index id : ids) list.append(id);
  return list;
}

nb::object exit_changes(Changes& changes, SharedGraph& graph) {
  if (!graph.turns.wait_to_finish(true) || !std::exchange(changes.is_open, false))
    return nb::none();
  const auto flipped = graph.structure->close_changes(changes.reader);
  if ((changes.is_lost = !flipped)) return nb::none();
  const Graph& network = graph.structure->network();
  std::vector<Index> edges[2], nodes[2];  // former, and new
  for (const Index id : flipped->edges) edges[network.is_bridge(id)].push_back(id);
  for (const Index v : flipped->nodes) nodes[network.is_articulation_point(v)].push_back(v);
  nb::tuple result =
      nb::make_tuple(as_list(edges[1]), as_list(edges[0]), graph.labels.labels_of(nodes[1]),
                     graph.labels.labels_of(nodes[0]));
  Py_XSETREF(changes.block.result, result.release().ptr());
  return nb::none();
}

template <Py_ssize_t place>
PyObject* listed(PyObject* self, void*) noexcept {
  return guarded([&] {
    const Changes& changes = *reinterpret_cast<Changes*>(self);
    if (!changes.block.result)
      throw InvalidInput(changes.is_lost
                             ? "the start of this block was undone with a trial that began earlier"
                             : "what changed is known only after leaving the `with` block");
    return nb::borrow(PyTuple_GET_ITEM(changes.block.result, place));
  });
}

PyObject* show_changes(PyObject* self) {
  PyObject* result = reinterpret_cast<Block*>(self)->result;
  if (!result) return PyUnicode_FromString("<Changes: not known>");
  const auto count = [&](int place) { return PyList_GET_SIZE(PyTuple_GET_ITEM(result, place)); };
  return PyUnicode_FromFormat("<Changes: bridges +%zd -%zd, articulation points +%zd -%zd>",
                              count(0), count(1), count(2), count(3));
}

template <class Self, nb::object (*call)(Self&, SharedGraph&)>
PyObject* run(PyObject* object) noexcept {
  Self& self = *reinterpret_cast<Self*>(object);
  return guarded([&] { return call(self, graph_of(self.block.graph)); });
}

template <class Self, auto call>
PyMethodDef without_arguments(const char* name, const char* doc = nullptr) {
  return {name, [](PyObject* self, PyObject*) { return run<Self, call>(self); }, METH_NOARGS, doc};
}

template <class Self, auto call>
PyMethodDef exit_method() {
  const auto exit =
      +[](PyObject* self, PyObject* const*, Py_ssize_t) { return run<Self, call>(self); };
  return {"__exit__", reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(exit)),
          METH_FASTCALL, nullptr};
}

int traverse(PyObject* self, visitproc visit, void* arg) {
  const Block& block = *reinterpret_cast<Block*>(self);
  Py_VISIT(Py_TYPE(self));
  Py_VISIT(block.graph);
  Py_VISIT(block.result);
  return 0;
}

void deallocate(PyObject* self) {
  PyObject_GC_UnTrack(self);
  const Block block = *reinterpret_cast<Block*>(self);
  PyTypeObject* type = Py_TYPE(self);
  type->tp_free(self);
  Py_XDECREF(block.result);
  Py_XDECREF(block.graph);
  Py_DECREF(type);
}

template <class Self>
PyTypeObject* block_type;

template <class Self>
nb::object make_type(const char* name, const char* doc, PyMethodDef* methods,
                     PyGetSetDef* properties, reprfunc show = PyBaseObject_Type.tp_repr) {
  PyType_Slot slots[] = {{Py_tp_doc, const_cast<char*>(doc)},
                         {Py_tp_methods, methods},
                         {Py_tp_getset, properties},
                         {Py_tp_repr, reinterpret_cast<void*>(show)},
                         {Py_tp_traverse, reinterpret_cast<void*>(traverse)},
                         {Py_tp_dealloc, reinterpret_cast<void*>(deallocate)},
                         {0, nullptr}};
  PyType_Spec spec{name, sizeof(Self), 0,
                   Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION,
                   slots};
  PyObject* type = PyType_FromSpec(&spec);
  if (!type) throw nb::python_error();
  block_type<Self> = reinterpret_cast<PyTypeObject*>(type);
  return nb::borrow(type);
}

template <class Self>
PyObject* new_block(PyObject* graph, PyObject* const*, Py_ssize_t count, PyObject* keywords) {
  if (count > 0 || keywords) return PyErr_Format(PyExc_TypeError, "this call takes no arguments");
  PyObject* block = PyType_GenericAlloc(block_type<Self>, 0);
  if (block) reinterpret_cast<Block*>(block)->graph = Py_NewRef(graph);
  return block;
}

template <class Self>
void def_block(nb::handle graph, const char* name, const char* doc) {
  install_method(graph, {name, {}, 0}, reinterpret_cast<void (*)()>(&new_block<Self>), doc);
}

}  // namespace

void bind_blocks(nb::module_& module, nb::handle graph) {
  static PyMethodDef trial_methods[] = {
      without_arguments<Trial, enter_trial>("__enter__"),
      exit_method<Trial, exit_trial>(),
      without_arguments<Trial, commit>(
          "commit",
          "commit($self, /)\n--\n\n"
          "Keep all the changes of this block, however it is left. Constant time.\n\n"
          "An enclosing trial still undoes them, unless it is committed too."),
      {}};
  static PyGetSetDef no_properties[] = {{}};
  module.attr("Trial") = make_type<Trial>(
      "decrema.trial.Trial",
      "What `trial()` returns. The changes inside its `with` block are undone on leaving it.",
      trial_methods, no_properties);

  static PyMethodDef changes_methods[] = {without_arguments<Changes, enter_changes>("__enter__"),
                                          exit_method<Changes, exit_changes>(),
                                          {}};
  static PyGetSetDef lists[] = {
      {"new_bridges", listed<0>, nullptr, "The ids of the edges that have become bridges.",
       nullptr},
      {"former_bridges", listed<1>, nullptr,
       "The ids of the edges that have ceased to be bridges, also by being removed.", nullptr},
      {"new_articulation_points", listed<2>, nullptr,
       "The nodes that have become articulation points.", nullptr},
      {"former_articulation_points", listed<3>, nullptr,
       "The nodes that have ceased to be articulation points, also by being removed.", nullptr},
      {}};
  module.attr("Changes") = make_type<Changes>(
      "decrema.trial.Changes",
      "What `changes()` returns. After its `with` block, it has four lists, each in the order\n"
      "of ids or of `nodes`.",
      changes_methods, lists, show_changes);

  def_block<Trial>(
      graph, "trial",
      "A `with` block whose changes are undone on leaving, also by an exception.\n\n"
      "`commit()` keeps them. Trials nest. Undoing takes time proportional to what was changed,\n"
      "but for a rare renewal of an index, which earlier searches have paid for. A removal that\n"
      "happens to be expensive is as expensive each time that it is tried.");
  def_block<Changes>(
      graph, "changes",
      "A `with` block that tells how the bridges and articulation points differ at its end.\n\n"
      "It costs a sort of all that changed on the way, and nothing while no block is open. Blocks\n"
      "nest, with each other and with trials.");
}

}  // namespace decrema::bindings
