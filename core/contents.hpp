// What a graph is, apart from how it lies in memory: enough to build it anew. Linear time.
#pragma once

#include <memory>
#include <optional>

#include "graph.hpp"

namespace decrema {

struct Contents {
  std::vector<Edge> edges;
  std::vector<std::uint8_t> removed_edges, removed_nodes;  // 0 or 1 for each; in their own right
  std::vector<double> weights;                             // for each node, or empty
  std::optional<std::vector<Index>> sources;               // distinct

  Index num_nodes() const { return static_cast<Index>(removed_nodes.size()); }
};

// Of a Graph or a Supply, without the sources.
template <class Source>
Contents contents_of(const Source& graph) {
  Contents all;
  all.edges.resize(graph.num_edges());
  all.removed_edges.resize(graph.num_edges());
  all.removed_nodes.resize(graph.num_nodes());
  all.weights.resize(graph.has_weights() ? graph.num_nodes() : 0);
  for (Index id = 0; id < graph.num_edges(); ++id) {
    all.edges[id] = graph.edge(id);
    all.removed_edges[id] = graph.is_removed(id);
  }
  for (Index v = 0; v < graph.num_nodes(); ++v) all.removed_nodes[v] = !graph.has_node(v);
  for (Index v = 0; v < all.weights.size(); ++v) all.weights[v] = graph.weight(v);
  return all;
}

inline std::unique_ptr<Graph> build_graph(Contents all, Nesting nesting, OracleKind oracle) {
  const auto flags = [](const std::vector<std::uint8_t>& bytes) {
    return std::span(reinterpret_cast<const bool*>(bytes.data()), bytes.size());
  };
  return std::make_unique<Graph>(
      GraphSpec{all.num_nodes(), std::move(all.edges), std::move(nesting), oracle},
      flags(all.removed_edges), flags(all.removed_nodes), all.weights);
}

inline std::unique_ptr<Graph> copy_graph(const Graph& graph) {
  return build_graph(contents_of(graph), graph.nesting(), graph.oracle());
}

}  // namespace decrema
