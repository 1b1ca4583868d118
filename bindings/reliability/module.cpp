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

void construct(SharedRuns* self, std::size_t num_nodes, const Pairs<std::int32_t>& rows,
               const nb::sequence& nesting, const Vector<std::int32_t>& sources,
               const Vector<std::int32_t>& ids_left_out, const Pairs<double>& given_elements,
               const Pairs<double>& given_loads, double duration) {
  const std::span<const Edge> edges = checked_edges(num_nodes, rows);
  GraphSpec spec{
      static_cast<Index>(num_nodes), {edges.begin(), edges.end()}, {}, OracleKind::search};
  for (const auto& level : to_vector<Vector<std::int32_t>>(nesting))
    spec.nesting.emplace_back(level.data(), level.data() + level.size());
  const auto is_source = flags_at(sources, num_nodes),
             left_out = flags_at(ids_left_out, edges.size());
  auto elements = rows_of<History::Element>(given_elements, edges.size() + num_nodes);
  const auto is_usable = [](double x) { return x >= 0 && x < 1e100; };
  for (const auto [failure_rate, repair_time] : elements)
    if (!is_usable(failure_rate) || !is_usable(repair_time) || !is_usable(duration))
      throw InvalidInput("a rate or a time is out of range");
  for (std::size_t id = 0; id < left_out.size(); ++id)
    if (left_out[id]) elements[id] = {};
  const auto loads = rows_of<Runs::Load>(given_loads, num_nodes);
  new (self) SharedRuns{without_gil([&] {
    return std::make_unique<Runs>(std::move(spec), is_source, left_out, std::move(elements), loads,
                                  duration);
  })};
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
           "elements"_a, "loads"_a, "duration"_a)
      .def("play", play, "first_seed"_a, "count"_a);
}

}  // namespace decrema::bindings
