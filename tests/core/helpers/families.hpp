// Blueprints of any size: families of graphs, divided by the divider, at random or not at all.
#pragma once

#include <cmath>
#include <string>

#include "division/divide.hpp"
#include "helpers/random_graphs.hpp"
#include "hierarchy/hierarchy.hpp"

namespace decrema::testing {

// Each vertical edge, and each diagonal, is there with its chance in sixteenths.
inline std::vector<Edge> lattice(Random& random, Index n, Index width, Index verticals,
                                 Index diagonals) {
  std::vector<Edge> edges;
  for (Index v = 0; v < n; ++v) {
    const bool has_right = (v + 1) % width != 0;
    if (has_right && v + 1 < n) edges.push_back({v, v + 1});
    if (v + width < n && random.below(16) < verticals) edges.push_back({v + width, v});
    if (has_right && v + width + 1 < n && random.below(16) < diagonals)
      edges.push_back({v, v + width + 1});
  }
  return edges;
}

// Each node joins one edge of a recent few by both ends, by one, or by one twice.
inline std::vector<Edge> glued_triangles(Random& random, Index n) {
  std::vector<Edge> edges{{0, 0}};
  const Index reach = 1 + random.below(random.one_in(4) ? n : 12), thin = 2 + random.below(40);
  for (Index v = 1; v < n; ++v) {
    const Edge base = edges[edges.size() - 1 - random.below(std::min<std::size_t>(reach, v))];
    edges.push_back({base.u, v});
    if (!random.one_in(thin)) edges.push_back({v, random.one_in(thin) ? base.u : base.v});
  }
  return edges;
}

// Cycle after cycle, then the rungs between them. Removed in this order, they defeat search.
inline std::vector<Edge> nested_cycles(Index count, Index length) {
  std::vector<Edge> edges;
  for (Index v = 0; v < count * length; ++v)
    edges.push_back({v, v - v % length + (v + 1) % length});
  for (Index v = length; v < count * length; ++v) edges.push_back({v - length, v});
  return edges;
}

// Puts the nodes from `first` to `n` inside edges, as bends in a road.
inline void subdivide(Random& random, std::vector<Edge>& edges, Index first, Index n) {
  for (Index v = first; v < n && !edges.empty(); ++v) {
    const Index id = random.below(edges.size());
    edges.push_back({v, edges[id].v});
    edges[id].v = v;
  }
}

inline Nesting divided(Index n, std::span<const Edge> edges, std::span<const Index> sizes) {
  Nesting nesting;
  for (division::Level& level : division::divide(n, edges, sizes))
    nesting.push_back(std::move(level.region));
  return nesting;
}

struct Sample {
  GraphSpec spec;
  std::string description;
};

inline void choose_edges(Random& random, Sample& sample) {
  const Index n = sample.spec.num_nodes, side = 2 + static_cast<Index>(std::sqrt(n));
  std::vector<Edge>& edges = sample.spec.edges;
  // The mixed family has expanders, whose removals are slow.
  switch (n < 4000 && random.one_in(2) ? 7 : random.below(7)) {
    case 0:
      sample.description = "grid";
      edges = lattice(random, n, side, 16, 0);
      break;
    case 1:
      sample.description = "triangulation";
      edges = lattice(random, n, side, 16, 16);
      break;
    case 2:
      sample.description = "streets";
      edges = lattice(random, n, side, 2 + random.below(14), random.below(4));
      break;
    case 3:
      sample.description = "roads";
      edges = lattice(random, n / 2, side, 6 + random.below(10), 1);
      subdivide(random, edges, n / 2, n);
      break;
    case 4:
      sample.description = "closed strip";
      edges = lattice(random, n, 2 + random.below(8), 16, random.below(17));
      edges.push_back({n - 1, 0});
      break;
    case 5:
      sample.description = "glued triangles";
      edges = glued_triangles(random, n);
      break;
    case 6: {
      sample.description = "nested cycles";
      const Index count = 2 + random.below(random.one_in(2) ? 2 : side);
      edges = nested_cycles(count, n / count);
      break;
    }
    default:
      sample.description = "mixed";
      edges = random_edges(random, n);
  }
  if (!random.one_in(6)) return;
  // As in a supply network: a hub, with two edges to each source.
  sample.description += " with sources";
  for (Index sources = 1 + random.below(side); sources > 0; --sources)
    edges.insert(edges.end(), 2, {random.below(n), n});
  ++sample.spec.num_nodes;
}

inline void choose_division(Random& random, Sample& sample) {
  auto& [n, edges, nesting, oracle] = sample.spec;
  if (random.one_in(n < 4000 ? 8 : 24)) return;
  if (n < 4000 && random.one_in(2)) {
    sample.description += ", random regions";
    nesting = random_nesting(random, edges.size(), 1 + random.below(4));
    return;
  }
  std::vector<Index> sizes{
      n > 200 && !random.one_in(n < 4000 ? 3 : 8) ? 64 : 2 + random.below(n > 200 ? 99 : 12)};
  for (Index more = random.below(4); more > 0; --more)
    sizes.push_back(sizes.back() * (1 + random.below(n > 20'000 ? 64 : 8)));
  sample.description += ", sizes";
  for (const Index size : sizes) sample.description.append(" ").append(std::to_string(size));
  nesting = divided(n, edges, sizes);
}

// With `n` nodes, or one more.
inline Sample random_sample(Random& random, Index n) {
  Sample sample{{n, {}, {}, OracleKind::search}, {}};
  choose_edges(random, sample);
  if (random.one_in(3)) {
    const std::vector<Index> renamed = random.permutation(sample.spec.num_nodes);
    for (Edge& edge : sample.spec.edges) edge = {renamed[edge.u], renamed[edge.v]};
  }
  choose_division(random, sample);
  if (n < 10'000 && random.one_in(n < 200 ? 6 : 24)) {
    sample.spec.oracle = OracleKind::dynamic;
    sample.description += ", dynamic oracle";
  } else if (n < 10'000 && random.one_in(3)) {
    sample.spec.oracle = OracleKind::numbered;
    sample.description += ", always numbered";
  }
  sample.description += ", " + std::to_string(n) + " nodes";
  return sample;
}

}  // namespace decrema::testing
