#include "division/regions.hpp"

#include <algorithm>
#include <numeric>

namespace decrema {

Regions::Regions(Index num_edges, const Nesting& nesting) : edges_(num_edges) {
  if (nesting.empty() || num_edges == 0) {
    begin_ = {0, num_edges};
    std::iota(edges_.begin(), edges_.end(), Index{0});
    return;
  }
  const auto require = [](bool holds) {
    if (!holds) throw InvalidInput("the regions do not nest, or do not fit the graph");
  };
  constexpr std::size_t deepest = 16;
  const std::vector<Index>& finest = nesting[0];
  require(finest.size() == num_edges && nesting.size() <= deepest);
  Index count = *std::max_element(finest.begin(), finest.end());
  require(count++ < num_edges);

  begin_.resize(count + 2);
  for (const Index region : finest) ++begin_[region + 2];
  std::partial_sum(begin_.begin(), begin_.end(), begin_.begin());
  for (Index edge = 0; edge < num_edges; ++edge) edges_[begin_[finest[edge] + 1]++] = edge;
  begin_.pop_back();

  for (std::size_t level = 1; level < nesting.size(); ++level) {
    const std::vector<Index>& parents = parents_.emplace_back(nesting[level]);
    require(parents.size() == count && parents[0] == 0);
    for (Index i = 1; i < count; ++i) require(parents[i] - parents[i - 1] <= 1);
    count = parents.back() + 1;
  }
  parents_.emplace_back(count, 0);
}

}  // namespace decrema
