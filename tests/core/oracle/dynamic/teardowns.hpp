// Graphs with long paths and with hubs, each with the order in which its edges go.
#pragma once

#include <algorithm>
#include <random>
#include <vector>

#include "oracle/dynamic/biconnectivity.hpp"

namespace decrema::dynamic {

struct Teardown {
  Index num_nodes;
  std::vector<Edge> edges;  // in order of removal
};

// The same order with every standard library.
template <class T>
void shuffle(std::vector<T>& items, unsigned seed) {
  std::mt19937 random(seed);
  for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random() % i]);
}

// One ring goes, then the other, then the rungs.
inline Teardown two_rings(Index num_nodes) {
  const Index ring = num_nodes / 2;
  Teardown graph{2 * ring, {}};
  for (const Index base : {Index{0}, ring}) {
    for (Index i = 0; i < ring; ++i) graph.edges.push_back({base + i, base + (i + 1) % ring});
  }
  for (Index i = 0; i < ring; ++i) graph.edges.push_back({i, ring + i});
  return graph;
}

// The spokes go first.
inline Teardown wheel(Index num_nodes) {
  Teardown graph{num_nodes, {}};
  for (Index i = 1; i < num_nodes; ++i) graph.edges.push_back({0, i});
  for (Index i = 1; i < num_nodes; ++i) graph.edges.push_back({i, i % (num_nodes - 1) + 1});
  return graph;
}

// Two hubs joined by paths of three edges.
inline Teardown two_hubs(Index num_nodes) {
  Teardown graph{num_nodes, {}};
  for (Index i = 2; i + 1 < num_nodes; i += 2) {
    graph.edges.insert(graph.edges.end(), {{0, i}, {i, i + 1}, {i + 1, 1}});
  }
  return graph;
}

inline Teardown random_grid(Index num_nodes) {
  Index side = 1;
  while (side * side < num_nodes) ++side;
  Teardown graph{num_nodes, {}};
  for (Index i = 0; i < num_nodes; ++i) {
    if ((i + 1) % side != 0 && i + 1 < num_nodes) graph.edges.push_back({i, i + 1});
    if (i + side < num_nodes) graph.edges.push_back({i, i + side});
  }
  shuffle(graph.edges, 1);
  return graph;
}

// The order of insertion decides the spanning forest.
enum class Insertion { as_removed, reversed, shuffled };
inline constexpr Insertion all_insertions[] = {Insertion::as_removed, Insertion::reversed,
                                               Insertion::shuffled};

// Returns the handles in order of removal.
inline std::vector<Index> build(DynamicBiconnectivity& oracle, const Teardown& graph,
                                Insertion insertion) {
  std::vector<Index> order(graph.edges.size()), handles(order.size());
  for (Index i = 0; i < order.size(); ++i) order[i] = i;
  if (insertion == Insertion::reversed) std::ranges::reverse(order);
  if (insertion == Insertion::shuffled) shuffle(order, 2);
  for (const Index i : order) handles[i] = oracle.insert(graph.edges[i].u, graph.edges[i].v);
  return handles;
}

// Erases the edge and visits the nodes at which its block has split. Returns their number.
inline Index erase_and_walk(DynamicBiconnectivity& oracle, Index handle, Edge ends) {
  oracle.erase(handle);
  Index cuts = 0;
  for (Index node = ends.u; (node = oracle.nearest_cut(node, ends.v)) != none;) ++cuts;
  return cuts;
}

}  // namespace decrema::dynamic
