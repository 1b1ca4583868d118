#include "percolation/backwards.hpp"

#include <numeric>

#include "percolation/growing_blocks.hpp"
#include "percolation/growing_components.hpp"

namespace decrema::percolation {
namespace {

constexpr std::size_t lookahead = 12;

// The edges in the order in which they go. After k removals, those from `first_left[k]` on remain.
struct Losses {
  std::vector<Edge> edges;
  std::vector<Index> first_left;
};

void check(const Teardown& teardown) {
  std::vector<bool> is_seen(teardown.of_nodes ? teardown.num_nodes : teardown.edges.size());
  if (teardown.order.size() != is_seen.size()) throw InvalidInput("the order has the wrong length");
  for (const Index each : teardown.order) {
    if (each >= is_seen.size() || is_seen[each]) throw InvalidInput("the order is no permutation");
    is_seen[each] = true;
  }
  for (const Index source : teardown.sources)
    if (source >= teardown.num_nodes) throw InvalidInput("a source is not a node");
}

Losses losses_of(const Teardown& teardown) {
  const auto& [num_nodes, edges, sources, order, of_nodes] = teardown;
  Losses losses{std::vector<Edge>(edges.size()), std::vector<Index>(order.size() + 1)};
  auto& first = losses.first_left;
  if (!of_nodes) {
    for (std::size_t k = 0; k < order.size(); ++k) losses.edges[k] = edges[order[k]];
    std::iota(first.begin(), first.end(), Index{0});
    return losses;
  }
  std::vector<Index> turn(num_nodes);
  for (Index k = 0; k < num_nodes; ++k) turn[order[k]] = k;
  for (const auto [u, v] : edges) ++first[std::min(turn[u], turn[v])];
  std::partial_sum(first.begin(), first.end(), first.begin());
  for (const Edge edge : edges) losses.edges[--first[std::min(turn[edge.u], turn[edge.v])]] = edge;
  return losses;
}

// Returns, for each of the losses, whether it joined two components.
std::vector<bool> grow_components(const Teardown& teardown, const Losses& losses,
                                  std::vector<GrowingWeights>& weights, Series& series) {
  std::vector<bool> is_source(teardown.num_nodes), joins(losses.edges.size());
  for (const Index source : teardown.sources) is_source[source] = true;
  GrowingComponents components(teardown.num_nodes);

  const auto add_node = [&](Index v) {
    components.add_node(v, is_source[v]);
    for (GrowingWeights& each : weights) each.add_node(v, is_source[v]);
  };
  const auto add_edge = [&](Edge edge) {
    const Index a = components.find(edge.u), b = components.find(edge.v);
    if (a == b) return false;
    const bool is_supplied[] = {components.is_supplied(a), components.is_supplied(b)};
    const bool b_stays = components.merge(a, b) == b;
    for (GrowingWeights& each : weights)
      each.merge(b_stays ? b : a, is_supplied[b_stays], b_stays ? a : b, is_supplied[!b_stays]);
    return true;
  };

  if (!teardown.of_nodes)
    for (Index v = 0; v < teardown.num_nodes; ++v) add_node(v);
  for (std::size_t k = teardown.order.size(), at = joins.size();; --k) {
    for (; at > losses.first_left[k]; --at) {
      const Edge soon = losses.edges[at - std::min(at, lookahead)];
      components.prefetch_node(soon.u), components.prefetch_node(soon.v);
      joins[at - 1] = add_edge(losses.edges[at - 1]);
    }
    series.components[k] = components.count();
    series.largest[k] = components.largest();
    series.second_largest[k] = components.second_largest();
    series.supplied[k] = components.supplied();
    for (std::size_t i = 0; i < weights.size(); ++i) series.totals[i][k] = weights[i].value();
    if (k == 0) return joins;
    if (teardown.of_nodes) add_node(teardown.order[k - 1]);
  }
}

// The edges that joined components are a spanning forest of the graph at every moment.
void grow_blocks(Index num_nodes, Losses losses, const std::vector<bool>& joins, Series& series) {
  std::vector<Edge> forest;
  forest.reserve(num_nodes);
  for (std::size_t at = 0; at < joins.size(); ++at)
    if (joins[at]) forest.push_back(losses.edges[at]);
  GrowingBlocks blocks(num_nodes, forest);
  for (Edge& edge : losses.edges) edge = blocks.placed(edge);

  for (std::size_t k = losses.first_left.size(), at = joins.size(); k-- > 0;) {
    for (; at > losses.first_left[k]; --at) {
      blocks.prefetch_ends(losses.edges[at - std::min(at, lookahead)]);
      if (joins[at - 1])
        blocks.add_forest_edge(losses.edges[at - 1]);
      else
        blocks.add_other_edge(losses.edges[at - 1]);
    }
    series.bridges[k] = blocks.num_bridges();
    series.articulation_points[k] = blocks.num_articulation_points();
  }
}

}  // namespace

Series run_backwards(const Teardown& teardown, std::vector<GrowingWeights> weights) {
  check(teardown);
  const std::size_t size = teardown.order.size() + 1;
  Series series;
  for (auto* counts : {&series.components, &series.largest, &series.second_largest,
                       &series.supplied, &series.bridges, &series.articulation_points})
    counts->resize(size);
  series.totals.resize(weights.size());
  for (std::vector<double>& total : series.totals) total.resize(size);

  Losses losses = losses_of(teardown);
  const std::vector<bool> joins = grow_components(teardown, losses, weights, series);
  grow_blocks(teardown.num_nodes, std::move(losses), joins, series);
  return series;
}

}  // namespace decrema::percolation
