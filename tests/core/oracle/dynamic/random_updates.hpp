// Seeded insertions and erasures, with every answer compared to a search by definition.
#pragma once

#include <random>
#include <vector>

#include "support/base.hpp"

namespace decrema::dynamic {

class BruteForce {
 public:
  struct Entry {
    Edge ends;
    Index handle;
  };

  Index num_nodes = 0;
  std::vector<Entry> edges;

  // The edges of a shortest path from u to v that avoids a node and an edge; empty if none.
  std::vector<Index> path(Index u, Index v, Index no_node = none, Index no_edge = none) const {
    std::vector<Index> edge_to_v(num_nodes, none), queue = {v}, found;
    for (std::size_t i = 0; i < queue.size() && edge_to_v[u] == none; ++i) {
      for (const Index edge : incident_[queue[i]]) {
        const Index next = other_end(edge, queue[i]);
        if (edge == no_edge || next == no_node || next == v || edge_to_v[next] != none) continue;
        edge_to_v[next] = edge;
        queue.push_back(next);
      }
    }
    for (; edge_to_v[u] != none; u = other_end(found.back(), u)) found.push_back(edge_to_v[u]);
    return found;
  }

  template <class Graph>
  void compare(Graph& graph, Index u, Index v) const {
    const std::vector<Index> route = path(u, v);
    Index cut = none, node = u;
    for (std::size_t i = 0; i + 1 < route.size() && cut == none; ++i) {
      node = other_end(route[i], node);
      if (path(u, v, node).empty()) cut = node;
    }
    const bool biconnected =
        u == v || (!route.empty() && cut == none && !path(u, v, none, route[0]).empty());
    DECREMA_CHECK(graph.connected(u, v) == (u == v || !route.empty()));
    DECREMA_CHECK(graph.nearest_cut(u, v) == cut);
    DECREMA_CHECK(graph.biconnected(u, v) == biconnected);
  }

  // To be called between a change and a comparison.
  void index_edges() {
    incident_.resize(num_nodes);
    for (std::vector<Index>& at_node : incident_) at_node.clear();
    for (Index edge = 0; edge < edges.size(); ++edge) {
      incident_[edges[edge].ends.u].push_back(edge);
      incident_[edges[edge].ends.v].push_back(edge);
    }
  }

 private:
  Index other_end(Index edge, Index node) const {
    return edges[edge].ends.u ^ edges[edge].ends.v ^ node;
  }

  std::vector<std::vector<Index>> incident_;
};

// The seed picks the density, where edges fall (anywhere, between close nodes, or at hubs) and how
// often queries reshape the trees. The graph fills, churns and empties, twice, and gains nodes.
template <class Graph, class AddNode, class Check>
void run_random_updates(unsigned seed, Index num_nodes, Graph& graph, AddNode add_node,
                        Check check) {
  std::mt19937 random(seed);
  const auto below = [&](std::size_t limit) { return static_cast<Index>(random() % limit); };
  BruteForce model;
  for (; model.num_nodes < num_nodes; ++model.num_nodes) add_node();
  constexpr Index edges_per_ten_nodes[] = {11, 14, 20, 35};
  const Index target = num_nodes * edges_per_ten_nodes[below(4)] / 10;
  const Index shape = below(4), query_gap = below(2) ? 1 : 16;

  const auto pick_ends = [&]() -> Edge {
    const Index n = model.num_nodes, u = below(n);
    const Index reach = shape == 0 || below(16) == 0 ? n - 1 : std::min(n - 1, 2 * shape);
    const Index hub = below(2);
    if (shape == 3 && u != hub && below(2)) return {hub, u};
    return {u, (u + 1 + below(reach)) % n};
  };
  const auto update = [&](bool insert) {
    Edge ends;
    if (insert || model.edges.empty()) {
      ends = pick_ends();
      model.edges.push_back({ends, graph.insert(ends.u, ends.v)});
    } else {
      std::swap(model.edges[below(model.edges.size())], model.edges.back());
      ends = model.edges.back().ends;
      graph.erase(model.edges.back().handle);
      model.edges.pop_back();
    }
    if (below(4 * target) == 0) {
      add_node();
      ++model.num_nodes;
    }
    check();
    if (below(query_gap) != 0) return;
    model.index_edges();
    model.compare(graph, ends.u, ends.v);
    const Index u = below(model.num_nodes);
    model.compare(graph, u, below(model.num_nodes));
  };

  for (int round = 0; round < 2; ++round) {
    while (model.edges.size() < target) update(below(8) != 0);
    for (Index step = 0; step < 3 * target; ++step) update(model.edges.size() < target - below(3));
    while (model.edges.size() > (round == 0 ? target / 2 : 0)) update(below(8) == 0);
  }
}

}  // namespace decrema::dynamic
