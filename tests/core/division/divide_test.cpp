// Every graph gets a valid division, and the counts reported for it are right.
#include <random>

#include "check_division.hpp"

namespace {

using namespace decrema;
using namespace decrema::division;
using Edges = std::vector<Edge>;

std::mt19937 generator(1);

Index below(Index bound) { return static_cast<Index>(generator() % bound); }

// Any mix of scattered edges, short edges, hubs, loops and repeats.
Edges random_multigraph(Index n, Index m) {
  Index share[5];
  for (Index& part : share) part = below(2) * below(10);
  ++share[below(2)];
  std::discrete_distribution<int> kind(std::begin(share), std::end(share));
  const Index reach = 1 + below(8), hubs = 1 + below(4);
  Edges edges;
  while (edges.size() < m) {
    const Index u = below(n);
    const Edge old = edges.empty() ? Edge{u, u} : edges[below(static_cast<Index>(edges.size()))];
    const Edge kinds[] = {{u, below(n)},
                          {u, (u + 1 + below(reach)) % n},
                          {u, below(hubs) % n},
                          {u, u},
                          {old.v, old.u}};
    edges.push_back(kinds[kind(generator)]);
  }
  return edges;
}

std::vector<Index> random_sizes(Index largest_first) {
  std::vector<Index> sizes{2 + below(largest_first - 1)};
  for (Index more = below(4); more--;) sizes.push_back(sizes.back() + below(5 * sizes.back()));
  return sizes;
}

Edges grid(Index side) {
  Edges edges;
  for (Index v = 0; v < side * side; ++v) {
    if (v % side) edges.push_back({v - 1, v});
    if (v >= side) edges.push_back({v - side, v});
  }
  return edges;
}

Edges clique(Index n) {
  Edges edges;
  for (Index v = 0; v < n; ++v)
    for (Index u = 0; u < v; ++u) edges.push_back({u, v});
  return edges;
}

}  // namespace

int main() {
  for (int round = 0; round < 3000; ++round) {
    const Index n = 1 + below(30);
    check_division(n, random_multigraph(n, below(3 * n)), random_sizes(10));
  }
  for (int round = 0; round < 150; ++round) {
    const Index n = 1 + below(1500);
    check_division(n, random_multigraph(n, below(4 * n)), random_sizes(round % 8 ? 70 : 900));
  }
  for (int round = 0; round < 300; ++round) {
    const Index n = 2 + below(100);
    Edges edges = random_multigraph(n, 1 + below(2 * n));
    for (Index bundles = below(20); bundles--;)
      edges.insert(edges.end(), below(100), Edge{below(2), below(n)});
    check_division(n, edges, random_sizes(20));
  }
  check_division(0, {}, {64, 4096});
  check_division(130, clique(130), {64, 100});
  check_division(250 * 250, grid(250), {64, 1000, 10000});
  check_division(30 * 30, grid(30), {max_nodes, none});
}
