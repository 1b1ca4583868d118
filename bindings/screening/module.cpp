// decrema._screening: the searches that spare `screen` from trying every set.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "common.hpp"
#include "screening/minimal_sets.hpp"
#include "screening/worst_pairs.hpp"

namespace decrema::bindings {
namespace {

using screening::MinimalSets;
using screening::Outages;
using screening::Problem;

void raise_if_interrupted() {
  nb::gil_scoped_acquire held;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

void construct(Problem* self, std::size_t num_nodes, const Pairs<std::int32_t>& rows,
               const nb::sequence& nesting, const Vector<std::int32_t>& sources,
               const Vector<std::int32_t>& inactive, const Vector<double>& weights, bool of_nodes) {
  const std::span<const Edge> edges = checked_edges(num_nodes, rows);
  const auto hub = static_cast<Index>(num_nodes);
  const bool has_hub = sources.size() > 0;
  if (num_nodes + has_hub > max_nodes || edges.size() + 2 * sources.size() > max_edges)
    throw InvalidInput("the network is too large for its sources to be joined");
  Problem problem{{hub + has_hub, {edges.begin(), edges.end()}, {}, OracleKind::search},
                  has_hub,
                  {inactive.data(), inactive.data() + inactive.size()},
                  {weights.data(), weights.data() + weights.size()},
                  of_nodes,
                  raise_if_interrupted};
  problem.spec.nesting = to_nesting(nesting);
  for (const Index source : std::vector<Index>(sources.data(), sources.data() + sources.size())) {
    if (source >= hub) throw InvalidInput("a source is not a node");
    problem.spec.edges.insert(problem.spec.edges.end(), 2, {source, hub});
  }
  if (std::ranges::any_of(problem.inactive, [&](Index id) { return id >= edges.size(); }))
    throw InvalidInput("an inactive edge is not an edge");
  if (!problem.weights.empty()) {
    if (problem.weights.size() != num_nodes ||
        !std::ranges::all_of(problem.weights, [](double each) { return std::isfinite(each); }))
      throw InvalidInput("there must be a finite weight for each node");
    problem.weights.resize(problem.spec.num_nodes, 0);
  }
  new (self) Problem(std::move(problem));
}

// It keeps the GIL, so that no two threads are in one search.
nb::tuple minimal_sets_from(MinimalSets& self, std::size_t first, std::size_t last) {
  MinimalSets::Found found = self.from(first, last);
  return nb::make_tuple(to_numpy<std::int32_t>(std::move(found.members)),
                        to_numpy<std::int32_t>(std::move(found.cut_off)),
                        to_numpy<double>(std::move(found.cut_off_weight)), found.reached);
}

// The nodes and the weight that each set cuts off. `members` has `order` for each, in turn.
nb::tuple losses_of(Outages& self, const Vector<std::int32_t>& given, std::size_t order) {
  const std::vector<Index> members(given.data(), given.data() + given.size());
  if (order == 0 || members.size() % order != 0) throw InvalidInput("the sets must be whole");
  if (!self.stack().empty()) throw InvalidInput("this search was interrupted, and cannot go on");
  for (std::size_t at = 0; at < members.size(); ++at)
    if (!std::ranges::binary_search(self.elements(), members[at]) ||
        (at % order > 0 && members[at - 1] >= members[at]))
      throw InvalidInput("each set must be of elements that can fail, ascending");
  const Weights& weights = self.graph().weights();
  std::vector<Index> nodes;
  std::vector<double> weight;
  for (const Index member : members) {
    if (order > 1 || self.splits(member)) self.push(member);
    if (order > 1 && self.stack().size() < order) continue;
    const Mass cut_off = self.cut_off();
    while (!self.stack().empty()) self.pop();
    nodes.push_back(cut_off.nodes);
    weight.push_back(weights.exist() ? weights.value(cut_off.weight) : 0);
  }
  return nb::make_tuple(to_numpy<std::int32_t>(std::move(nodes)),
                        to_numpy<double>(std::move(weight)));
}

nb::tuple worst_pairs(const Problem& plain, const Problem* supplied, std::size_t count,
                      const nb::callable& progress) {
  const auto own_edges = [](const Problem& problem) {
    const Index hub = problem.has_hub ? problem.spec.num_nodes - 1 : none;
    return std::ranges::count_if(problem.spec.edges, [&](Edge edge) { return edge.v != hub; });
  };
  const auto shape = [&](const Problem& problem) {
    return std::tuple(problem.spec.num_nodes - problem.has_hub, own_edges(problem),
                      problem.inactive, problem.of_nodes);
  };
  if (plain.has_hub || (supplied && shape(*supplied) != shape(plain)))
    throw InvalidInput("the two problems must be one network, without sources and with them");
  const screening::Progress report = [&](std::size_t done, std::size_t total) {
    nb::gil_scoped_acquire held;
    progress(done, total);
  };
  auto found = without_gil([&] { return screening::worst_pairs(plain, supplied, count, report); });
  nb::dict pairs_by_cut_off;
  for (const auto& [nodes, pairs] : found.pairs_by_cut_off)
    pairs_by_cut_off[nb::int_(nodes)] = pairs;
  return nb::make_tuple(to_numpy<std::int32_t>(std::move(found.members)), pairs_by_cut_off,
                        found.removals, found.work);
}

}  // namespace
}  // namespace decrema::bindings

NB_MODULE(_screening, module) {
  using namespace decrema::bindings;
  using namespace nb::literals;
  translate_errors();
  module.attr("MAX_MINIMAL_ORDER") = MinimalSets::max_order;
  nb::class_<Problem>(module, "Problem")
      .def("__init__", &construct, "num_nodes"_a, "edges"_a, "nesting"_a, "sources"_a, "inactive"_a,
           "weights"_a, "of_nodes"_a);
  nb::class_<Outages>(module, "Outages")
      .def(nb::init<const Problem&>(), "problem"_a)
      .def("losses_of", &losses_of, "members"_a, "order"_a);
  nb::class_<MinimalSets>(module, "MinimalSets")
      .def(nb::init<const Problem&, decrema::Index, std::size_t>(), "problem"_a, "order"_a,
           "most_from_one"_a)
      .def("starting_from", &minimal_sets_from, "first"_a, "last"_a)
      .def_prop_ro("is_flooded", &MinimalSets::is_flooded)
      .def_prop_ro("removals", &MinimalSets::removals)
      .def_prop_ro("work", &MinimalSets::work);
  module.def("worst_pairs", &worst_pairs, "plain"_a, "supplied"_a.none(), "count"_a, "progress"_a);
}
