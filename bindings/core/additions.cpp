// Adding nodes, edges and sources, giving weights, and dividing a graph anew once it has grown.

#include <cmath>

#include "core/methods.hpp"

namespace decrema::bindings {
namespace {

using namespace nb::literals;

double checked_weight(nb::handle given) {
  // NumPy would give the real part of a complex number.
  const double weight = PyComplex_Check(given.ptr()) ? NAN : PyFloat_AsDouble(given.ptr());
  const bool failed = weight == -1 && PyErr_Occurred();
  if (failed && !PyErr_ExceptionMatches(PyExc_Exception)) throw nb::python_error();
  PyErr_Clear();
  if (failed || !std::isfinite(weight))
    raise_error("InvalidInput", "a weight must be a finite number, not " + Labels::show(given));
  return weight;
}

void check_room(const Structure& structure, std::size_t nodes, std::size_t edges) {
  check_size(structure.primary().num_nodes() + nodes, structure.primary().num_edges() + edges);
}

// The index of each label, in which the unknown ones have those that they will get.
struct Resolved {
  std::vector<Index> indices;
  std::vector<Labels::Fresh> fresh;
};

// Takes the turn to write, and refuses a removed node.
Resolved resolve(SharedGraph& self, std::span<PyObject* const> labels, bool is_batch) {
  while (true) {
    const std::uint64_t version = self.labels.version();
    Resolved all;
    all.indices.reserve(labels.size());
    nb::object earlier;  // the index of each fresh label
    for (const nb::handle label : labels) {
      Index& index = all.indices.emplace_back(self.labels.find(label));
      if (index != none) continue;
      Labels::Fresh fresh(label);
      const nb::int_ next(self.labels.count() + all.fresh.size());
      if (!earlier) earlier = nb::dict();
      const nb::handle entry = PyDict_SetDefault(earlier.ptr(), label.ptr(), next.ptr());
      if (!entry) throw nb::python_error();
      index = nb::cast<Index>(entry);
      if (PyDict_GET_SIZE(earlier.ptr()) > std::ssize(all.fresh))
        all.fresh.push_back(std::move(fresh));
    }
    earlier.reset();
    const Structure& structure = is_batch ? self.wait_to_write() : self.write();
    if (version != self.labels.version()) continue;  // a lookup has let another thread in
    for (const Index v : all.indices)
      if (v < structure.num_nodes() && !structure.has_node(v))
        raise_error("NodeNotFound",
                    "node " + self.labels.name_of(v) + " has been removed: restore it first");
    return all;
  }
}

void add_fresh(SharedGraph& self, const Resolved& all, double weight = 1) {
  self.turns.changing([&] {
    for (const Labels::Fresh& fresh : all.fresh) {
      self.structure->add_node(weight);
      self.labels.add(fresh);
    }
  });
}

Index add_node(SharedGraph& self, nb::handle v, nb::handle given) {
  const double weight = given.is_none() ? 1 : checked_weight(given);
  PyObject* const label[] = {v.ptr()};
  const Resolved all = resolve(self, label, false);
  check_room(*self.structure, all.fresh.size(), 0);
  add_fresh(self, all, weight);
  if (all.fresh.empty() && !given.is_none())
    self.turns.changing([&] { self.structure->set_weight(all.indices[0], weight); });
  return all.indices[0];
}

Index add_edge(SharedGraph& self, nb::handle u, nb::handle v) {
  PyObject* const ends[] = {u.ptr(), v.ptr()};
  const Resolved all = resolve(self, ends, false);
  check_room(*self.structure, all.fresh.size(), 1);
  self.divide_if_due();
  add_fresh(self, all);
  self.turns.changing([&] { self.structure->add_edge({all.indices[0], all.indices[1]}); });
  return self.structure->num_edges() - 1;
}

std::span<PyObject* const> items_of(const nb::tuple& tuple) {
  return {PySequence_Fast_ITEMS(tuple.ptr()), tuple.size()};
}

auto add_nodes(SharedGraph& self, const nb::tuple& labels) {
  Resolved all = resolve(self, items_of(labels), true);
  check_room(*self.structure, all.fresh.size(), 0);
  add_fresh(self, all);
  return to_numpy<std::int32_t>(std::move(all.indices));
}

Index add_edges(SharedGraph& self, const nb::tuple& ends) {
  const Resolved all = resolve(self, items_of(ends), true);
  const std::span edges(reinterpret_cast<const Edge*>(all.indices.data()), all.indices.size() / 2);
  check_room(*self.structure, all.fresh.size(), edges.size());
  const Index first = self.structure->num_edges();
  add_fresh(self, all);
  if (self.divide_if_due(edges)) return first;
  std::size_t done = 0;
  const auto step = [&] {
    for (const std::size_t end = std::min(done + 64, edges.size()); done < end; ++done)
      self.structure->add_edge(edges[done]);
    return done < edges.size();
  };
  self.turns.alone([&] {
    self.turns.changing([&] {
      if (step()) run_interruptibly(step);
    });
  });
  return first;
}

nb::object set_weight(SharedGraph& self, nb::handle v, nb::handle w) {
  const double weight = checked_weight(w);
  const Index index = self.labels.index_of(v);
  Structure& structure = self.write(index);
  self.turns.changing([&] { structure.set_weight(index, weight); });
  return nb::none();
}

nb::object add_source(SharedGraph& self, nb::handle v) {
  const Index index = self.labels.index_of(v);
  const Supply& before = supply_of(self.write(index));
  if (before.is_source(index))
    raise_error("InvalidInput", "node " + self.labels.name_of(index) + " is a source already");
  if (!before.has_node(index))
    raise_error("NodeNotFound",
                "node " + self.labels.name_of(index) + " has been removed: restore it first");
  check_room(*self.structure, 0, 2);
  self.divide_if_due();
  Supply& supply = *self.structure->supply();
  return reported(
      self, [&](Supply&) { supply.watch_source(index); }, [&] { supply.add_source(index); });
}

std::unique_ptr<Structure> divided(const Structure& earlier, std::span<const Edge> coming,
                                   nb::handle divide) {
  Contents all = earlier.contents();
  all.edges.insert(all.edges.end(), coming.begin(), coming.end());
  all.removed_edges.resize(all.edges.size());
  const auto count = static_cast<Index>(all.edges.size());
  Nesting nesting = to_nesting(nb::cast<nb::sequence>(
      divide(all.num_nodes(), to_numpy_pairs(all.edges),
             all.sources ? nb::cast(to_numpy<std::int32_t>(*all.sources)) : nb::none())));
  return without_gil([&] {
    auto next = std::make_unique<Structure>(std::move(all), count, std::move(nesting),
                                            earlier.primary().oracle());
    next->take_over_from(earlier);
    return next;
  });
}

}  // namespace

bool SharedGraph::divide_anew(std::span<const Edge> coming) {
  return turns.alone([&] {
    try {
      structure = divided(*structure, coming, divide);
      return true;
    } catch (const nb::python_error& error) {
      if (!error.matches(PyExc_MemoryError)) throw;
    } catch (const std::bad_alloc&) {
    }
    structure->put_off_division();  // the old division is slower, but as right
    return false;
  });
}

void bind_additions(nb::handle graph, nb::handle supply) {
  def<add_node>(
      graph, "add_node", {"v", "weight"},
      "Add a node without edges, which weighs 1 unless told. Returns its index, the next one.\n\n"
      "As in networkx, a node that is there already stays, and only takes the weight. A removed\n"
      "one is `NodeNotFound`. Amortised constant time, plus what `set_weight` costs.",
      1);
  def<add_edge>(
      graph, "add_edge", {"u", "v"},
      "Add an edge, also a parallel one or a loop. Returns its id, which follows the last.\n\n"
      "An unknown label becomes a node. A removed end is `NodeNotFound`. It costs a few\n"
      "restorations. Each time that the edges have grown by an eighth, the graph is divided and\n"
      "built anew, in linear time; but not with `division=None` or a `Division`, and not while a\n"
      "`trial()` or `changes()` is open.");
  def<set_weight>(
      graph, "set_weight", {"v", "w"},
      "Give a node, removed or not, a new weight. Constant time, as a rule.\n\n"
      "It takes linear time if the graph had no weights, and if the largest magnitude of a weight\n"
      "moves to another of the bands that end at 2^-8, 2^8, 2^24 and so on, which set the unit\n"
      "of the exact sums.");
  def<add_source>(supply, "add_source", {"v"},
                  "Make a remaining node a source. Returns the nodes that gained supply.\n\n"
                  "Costs the addition of two edges. `InvalidInput` if v is a source already.");
  def_private(graph, "_add_nodes", add_nodes, "labels"_a);
  def_private(graph, "_add_edges", add_edges, "ends"_a);
}

}  // namespace decrema::bindings
