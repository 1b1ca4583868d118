// The module decrema._percolation: the counts of a teardown whose order is known in advance.
#include <nanobind/stl/optional.h>

#include "common.hpp"
#include "percolation/backwards.hpp"

namespace decrema::bindings {
namespace {

using percolation::Total;
using Weights = std::optional<Vector<double>>;

std::span<const Index> indices(const Vector<std::int32_t>& given) {
  return {reinterpret_cast<const Index*>(given.data()), given.size()};
}

std::span<const double> checked_weights(Index num_nodes, const Vector<double>& given) {
  const std::span weights(given.data(), given.size());
  if (weights.size() != num_nodes ||
      !std::ranges::all_of(weights, [](double weight) { return std::isfinite(weight); }))
    throw InvalidInput("each node needs a finite weight");
  return weights;
}

nb::dict run_backwards(Index num_nodes, const Pairs<std::int32_t>& rows,
                       const Vector<std::int32_t>& sources, const Vector<std::int32_t>& order,
                       bool of_nodes, const Weights& weights, const Weights& net_demands) {
  const bool has_sources = sources.size() > 0;
  percolation::Series series = without_gil([&] {
    const auto edges = checked_edges(num_nodes, rows);
    std::vector<percolation::GrowingWeights> totals;
    if (weights)
      totals.emplace_back(checked_weights(num_nodes, *weights),
                          has_sources ? Total::supplied : Total::heaviest);
    if (net_demands) totals.emplace_back(checked_weights(num_nodes, *net_demands), Total::positive);
    return percolation::run_backwards(
        {num_nodes, edges, indices(sources), indices(order), of_nodes}, std::move(totals));
  });
  nb::dict result;
  const auto give = [&](const char* name, std::vector<Index>& counts) {
    result[name] = to_numpy<std::int32_t>(std::move(counts));
  };
  give("num_components", series.components);
  give("largest_component_size", series.largest);
  give("second_largest_component_size", series.second_largest);
  give("num_bridges", series.bridges);
  give("num_articulation_points", series.articulation_points);
  if (has_sources) give("num_supplied", series.supplied);
  if (weights)
    result[has_sources ? "supplied_weight" : "heaviest_component_weight"] =
        to_numpy<double>(std::move(series.totals.front()));
  if (net_demands) result["shortfall"] = to_numpy<double>(std::move(series.totals.back()));
  return result;
}

}  // namespace

NB_MODULE(_percolation, module) {
  using namespace nb::literals;
  translate_errors();
  module.def("run_backwards", run_backwards, "num_nodes"_a, "edges"_a, "sources"_a, "order"_a,
             "of_nodes"_a, "weights"_a = nb::none(), "net_demands"_a = nb::none());
}

}  // namespace decrema::bindings
