#include "screening/second_outages.hpp"

#include <algorithm>

namespace decrema::screening {
namespace {

constexpr std::size_t steps_of_a_removal = 32;

}  // namespace

SecondOutages::SecondOutages(const Outages& outages, std::size_t num_asked) : outages_(outages) {
  const Graph& graph = outages.graph();
  if (num_asked * steps_of_a_removal <= std::size_t{graph.num_nodes()} + graph.num_edges()) return;
  kept_ = outages.main(outages.stack()[0]);
  hanging_.emplace(graph).search_from(kept_);
  cut_off_ = outages.cut_off();
  main_ = graph.queries().component_mass(kept_);
  for (const Index v : outages.losers()) {
    const Mass piece = graph.queries().component_mass(v);
    if (piece.nodes < next_largest_.nodes) continue;
    next_largest_ties_ = piece.nodes == next_largest_.nodes;
    next_largest_ = piece;
  }
}

std::optional<Mass> SecondOutages::cut_off_with(Index second) const {
  const bool of_nodes = outages_.of_nodes();
  if (!hanging_ || (of_nodes && second == kept_)) return {};
  const Weights& weights = outages_.graph().weights();
  Mass below{(of_nodes ? hanging_->cut_off_by_node : hanging_->cut_off_by_edge)[second]};
  if (below.nodes == 0) return {};  // it may lie outside the main piece
  if (weights.exist())
    below.weight = (of_nodes ? hanging_->weight_by_node : hanging_->weight_by_edge)[second];
  if (outages_.has_hub()) return cut_off_ + below;

  const Mass rest = main_ + -below + (of_nodes ? -weights.mass(second) : Mass{});
  const auto beats = [](const Mass& piece, const Mass& one, const Mass& other) {
    return piece.nodes > std::max(one.nodes, other.nodes);
  };
  if (beats(rest, below, next_largest_)) return cut_off_ + below;
  const bool is_one_piece = !of_nodes || hanging_->blocks_at[second] == 2;
  if (is_one_piece && beats(below, rest, next_largest_)) return cut_off_ + rest;
  if (!next_largest_ties_ && beats(next_largest_, rest, below))
    return cut_off_ + rest + below + -next_largest_;
  return {};
}

}  // namespace decrema::screening
