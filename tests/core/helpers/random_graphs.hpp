// Random multigraphs and random nested partitions of their edges.
#pragma once

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include "division/regions.hpp"

namespace decrema::testing {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}
  Index below(std::size_t bound) { return static_cast<Index>(engine_() % bound); }
  bool one_in(Index n) { return below(n) == 0; }

  std::vector<Index> permutation(std::size_t size) {
    std::vector<Index> values(size);
    std::iota(values.begin(), values.end(), Index{0});
    for (std::size_t i = size; i > 1; --i) std::swap(values[i - 1], values[below(i)]);
    return values;
  }

 private:
  std::mt19937_64 engine_;
};

// Edges come in an order that keeps neighbours together, as a division would.
inline std::vector<Edge> random_edges(Random& random, Index n) {
  std::vector<Edge> edges;
  const Index family = random.below(5), width = 2 + random.below(1 + n / 6);
  const Index density = 2 + random.below(5), hub = random.below(n);
  for (Index v = 0; v < n; ++v) {
    if (family == 0) {  // a grid with gaps and diagonals
      if ((v + 1) % width != 0 && v + 1 < n && !random.one_in(12)) edges.push_back({v, v + 1});
      if (v + width < n && !random.one_in(density * 2)) edges.push_back({v + width, v});
      if (v + width + 1 < n && random.one_in(density)) edges.push_back({v, v + width + 1});
      continue;
    }
    if (family >= 3) edges.push_back({v, (v + 1) % n});  // a ring with chords, or with spokes
    if (family == 4 && random.one_in(density - 1)) edges.push_back({hub, v});
    for (Index i = random.below(family >= 3 ? 2 : density); i > 0; --i)
      edges.push_back({v, (v + random.below(family == 1 ? n : 4)) % n});
  }
  return edges;
}

inline Nesting random_nesting(Random& random, std::size_t num_edges, Index depth) {
  Nesting nesting;
  const Index longest = 1 + random.below(random.one_in(3) ? 1 + num_edges : 16);
  for (std::size_t count = num_edges; nesting.size() < depth && count > 0;) {
    const Index run = nesting.empty() ? longest : 2 + random.below(4);
    std::vector<Index>& regions = nesting.emplace_back(count);
    for (std::size_t i = 1; i < count; ++i) regions[i] = regions[i - 1] + random.one_in(run);
    count = regions.back() + 1;
  }
  if (nesting.empty()) return nesting;
  for (Index swaps = random.one_in(2) ? 0 : random.below(num_edges); swaps > 0; swaps /= 2)
    std::swap(nesting[0][random.below(num_edges)], nesting[0][random.below(num_edges)]);
  return nesting;
}

}  // namespace decrema::testing
