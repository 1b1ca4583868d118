// The five queries by their definitions: take one node or edge out, and search.
#pragma once

#include <vector>

#include "bulk/many_queries.hpp"
#include "graph.hpp"

namespace decrema::testing {

// Checks the queries from u to every node, on the edges that the graph says remain.
inline void check_queries_from(const Graph& graph, Index u) {
  const Index n = graph.num_nodes();
  std::vector<std::vector<Index>> incident(n);
  for (Index id = 0; id < graph.num_edges(); ++id)
    if (graph.has_edge(id))
      for (const Index v : {graph.edge(id).u, graph.edge(id).v}) incident[v].push_back(id);

  std::vector<Index> order, entered_by(n, none);
  const auto search = [&](Index without_node, Index without_edge) {
    std::vector<bool> seen(n);
    std::vector<Index> queue{u};
    seen[u] = true;
    for (std::size_t i = 0; i < queue.size(); ++i)
      for (const Index from = queue[i]; const Index id : incident[from]) {
        const Index to = graph.edge(id).u ^ graph.edge(id).v ^ from;
        if (seen[to] || to == without_node || id == without_edge) continue;
        seen[to] = true;
        queue.push_back(to);
        if (order.empty()) entered_by[to] = id;
      }
    if (order.empty()) order = queue;
    return seen;
  };

  // The search's order has nearer separators first, and its tree has every bridge.
  const std::vector<bool> reached = search(none, none);
  std::vector<Index> cut_node(n, none);
  std::vector<Bridge> bridge(n);
  for (const Index x : order) {
    if (x == u) continue;
    const Index id = entered_by[x];
    const std::vector<bool> without_node = search(x, none), without_edge = search(none, id);
    for (const Index v : order) {
      if (v != x && !without_node[v] && cut_node[v] == none) cut_node[v] = x;
      if (!without_edge[v] && bridge[v].edge == none)
        bridge[v] = {id, graph.edge(id).u ^ graph.edge(id).v ^ x};
    }
  }

  std::vector<Edge> pairs;
  for (Index v = 0; v < n; ++v) pairs.push_back({u, v});
  const auto ask_many =
      [&]<class Answer>(void (*query)(const Graph&, std::span<const Edge>, Answer*)) {
        std::vector<Answer> answers(n, 7);
        query(graph, pairs, answers.data());
        return answers;
      };
  const auto one_route = ask_many(connected_many), no_bridge = ask_many(two_edge_connected_many),
             one_block = ask_many(biconnected_many);
  const auto nearest_edge = ask_many(nearest_bridge_many);
  DECREMA_CHECK(ask_many(nearest_articulation_point_many) == cut_node);

  DECREMA_CHECK(graph.component_size(u) == (graph.has_node(u) ? order.size() : 0));
  for (Index v = 0; v < n; ++v) {
    const bool connected = reached[v] && graph.has_node(u);
    const bool two_routes = connected && bridge[v].edge == none;
    DECREMA_CHECK(one_route[v] == connected && no_bridge[v] == two_routes);
    DECREMA_CHECK(one_block[v] == (two_routes && cut_node[v] == none));
    DECREMA_CHECK(nearest_edge[v] == bridge[v].edge);
    DECREMA_CHECK(graph.connected(u, v) == connected);
    DECREMA_CHECK(graph.two_edge_connected(u, v) == two_routes);
    DECREMA_CHECK(graph.biconnected(u, v) == (two_routes && cut_node[v] == none));
    DECREMA_CHECK(graph.nearest_articulation_point(u, v) == cut_node[v]);
    DECREMA_CHECK(graph.nearest_bridge(u, v).edge == bridge[v].edge);
    DECREMA_CHECK(graph.nearest_bridge(u, v).near == bridge[v].near);
  }
}

}  // namespace decrema::testing
