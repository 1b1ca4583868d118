// The module decrema._reliability: runs of failures and repairs.

#include <new>

#include "common.hpp"
#include "reliability/runs.hpp"

namespace decrema::bindings {
namespace {

struct SharedRuns {
  std::unique_ptr<Runs> runs;  // empty while a call has them, and for good if that one throws
};

template <class Row>
std::vector<Row> rows_of(const Pairs<double>& pairs, std::size_t count) {
  if (pairs.shape(0) != count) throw InvalidInput("the numbers do not fit the graph");
  std::vector<Row> rows;
  rows.reserve(count);
  for (std::size_t i = 0; i < count; ++i) rows.push_back({pairs(i, 0), pairs(i, 1)});
  return rows;
}

std::vector<bool> flags_at(const Vector<std::int32_t>& indices, std::size_t count) {
  std::vector<bool> flags(count);
  for (std::size_t i = 0; i < indices.size(); ++i)
    flags.at(static_cast<std::size_t>(indices(i))) = true;
  return flags;
}

// Written so that NaN fails it.
void check_range(double x, double least) {
  if (!(x >= least && x < 1e100)) throw InvalidInput("a number is out of range");
}

void construct(SharedRuns* self, std::size_t num_nodes, const Pairs<std::int32_t>& rows,
               const nb::sequence& nesting, const Vector<std::int32_t>& sources,
               const Vector<std::int32_t>& left_out, const Pairs<double>& elements,
               const Pairs<double>& loads, const Vector<double>& capacities, double duration) {
  const std::span<const Edge> edges = checked_edges(num_nodes, rows);
  Runs::Model model{
      {static_cast<Index>(num_nodes), {edges.begin(), edges.end()}, {}, OracleKind::search},
      flags_at(sources, num_nodes),
      flags_at(left_out, edges.size()),
      rows_of<History::Element>(elements, edges.size() + num_nodes),
      rows_of<Runs::Load>(loads, num_nodes),
      {capacities.data(), capacities.data() + capacities.size()},
      duration};
  model.graph.nesting = to_nesting(nesting);
  if (capacities.size() != 0 && capacities.size() != num_nodes)
    throw InvalidInput("the capacities do not fit the graph");
  for (std::size_t id = 0; id < edges.size(); ++id)
    if (model.is_left_out[id]) model.elements[id] = {};
  for (const History::Element& element : model.elements)
    for (const double x : {element.failure_rate, element.repair_time, duration}) check_range(x, 0);
  for (const Runs::Load& load : model.loads) check_range(load.weight, -1e100);
  for (const double capacity : model.capacities) check_range(capacity, -1e100);
  new (self) SharedRuns{without_gil([&] { return std::make_unique<Runs>(std::move(model)); })};
}

nb::tuple play(SharedRuns& self, std::uint64_t first_seed, std::uint64_t count) {
  std::unique_ptr<Runs> runs = std::move(self.runs);
  if (!runs) raise_error("GraphUnavailable", "the runs are in use, or ran out of memory");
  const std::uint64_t work = runs->work();
  without_gil([&] { runs->begin(first_seed, count); });
  while (without_gil([&] { return runs->advance(); })) {
    if (PyErr_CheckSignals() == 0) continue;
    self.runs = std::move(runs);
    throw nb::python_error();
  }
  auto [rows, moments] = runs->take();
  const std::uint64_t num_events = runs->num_events(), steps = runs->work() - work;
  self.runs = std::move(runs);
  constexpr std::size_t columns = sizeof(Tally::Moments) / sizeof(double);
  const std::size_t size = rows.size();
  std::vector<double> flat(size * columns);
  std::copy_n(reinterpret_cast<const std::byte*>(moments.data()), size * sizeof(Tally::Moments),
              reinterpret_cast<std::byte*>(flat.data()));
  return nb::make_tuple(to_numpy<std::int32_t>(std::move(rows)),
                        to_numpy<double>(std::move(flat), {size, columns}), num_events, steps);
}

}  // namespace

NB_MODULE(_reliability, module) {
  using namespace nb::literals;
  nb::set_leak_warnings(false);
  translate_errors();
  nb::class_<SharedRuns>(module, "Runs")
      .def("__init__", construct, "num_nodes"_a, "edges"_a, "nesting"_a, "sources"_a, "left_out"_a,
           "elements"_a, "loads"_a, "capacities"_a, "duration"_a)
      .def("play", play, "first_seed"_a, "count"_a);
}

}  // namespace decrema::bindings
