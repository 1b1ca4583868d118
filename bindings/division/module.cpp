// The module decrema._division: the divider and the measures of a division.
#include <nanobind/stl/optional.h>

#include "common.hpp"
#include "division/divide.hpp"
#include "division/identity.hpp"
#include "division/measure.hpp"

namespace decrema::bindings {
namespace {

using Rows = Pairs<std::int32_t>;

nb::list divide(Index num_nodes, const Rows& rows, const nb::sequence& given_sizes,
                std::optional<double> give_up_above) {
  const std::vector<Index> sizes = to_vector<Index>(given_sizes);
  auto levels = without_gil([&] {
    return division::divide(num_nodes, checked_edges(num_nodes, rows), sizes, give_up_above);
  });
  nb::list result;
  for (division::Level& level : levels)
    result.append(
        nb::make_tuple(to_numpy<std::int32_t>(std::move(level.region)), level.num_incidences));
  return result;
}

nb::tuple measure(Index num_nodes, const Rows& rows, const Vector<std::int32_t>& labels) {
  const std::span region(reinterpret_cast<const Index*>(labels.data()), labels.size());
  auto measures = without_gil(
      [&] { return division::measure(num_nodes, checked_edges(num_nodes, rows), region); });
  return nb::make_tuple(to_numpy<std::int32_t>(std::move(measures.nodes)),
                        to_numpy<std::int32_t>(std::move(measures.boundary)),
                        measures.num_boundary_nodes);
}

std::uint64_t fingerprint(Index num_nodes, const Rows& rows) {
  return without_gil(
      [&] { return division::fingerprint(num_nodes, checked_edges(num_nodes, rows)); });
}

auto first_parallel(Index num_nodes, const Rows& rows) {
  return to_numpy<std::int32_t>(without_gil(
      [&] { return division::first_parallel(num_nodes, checked_edges(num_nodes, rows)); }));
}

}  // namespace

NB_MODULE(_division, module) {
  using namespace nb::literals;
  translate_errors();
  module.def("divide", divide, "num_nodes"_a, "edges"_a, "sizes"_a, "give_up_above"_a = nb::none());
  module.def("measure", measure, "num_nodes"_a, "edges"_a, "region"_a);
  module.def("fingerprint", fingerprint, "num_nodes"_a, "edges"_a);
  module.def("first_parallel", first_parallel, "num_nodes"_a, "edges"_a);
}

}  // namespace decrema::bindings
