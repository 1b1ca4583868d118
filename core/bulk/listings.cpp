#include "bulk/listings.hpp"

#include <numeric>

#include "support/seen.hpp"

namespace decrema {
namespace {

// Numbers pairs of a level and a label in the order of their appearance.
class DenseLabels {
 public:
  Index of(int level, Index label) {
    const auto row = static_cast<std::size_t>(level + 2);
    if (row >= numbers_.size()) numbers_.resize(row + 1);
    if (label >= numbers_[row].size()) numbers_[row].resize(std::size_t{label} * 3 / 2 + 1, none);
    Index& number = numbers_[row][label];
    if (number == none) number = count_++;
    return number;
  }

 private:
  std::vector<std::vector<Index>> numbers_;
  Index count_ = 0;
};

}  // namespace

// Leaf by leaf, which saves a cache miss for each vertex.
std::vector<Index> degrees(const Graph& graph) {
  std::vector<Index> found(graph.num_nodes());
  for (Index v = 0; v < graph.num_nodes(); ++v) found[v] = graph.census().vertex(v).degree;
  const Leaves* leaves = graph.hierarchy().leaves();
  for (Index id = 0; leaves && id < leaves->size(); ++id) {
    const Leaf& leaf = (*leaves)[id];
    for (Mask rest = leaf.all() & ~leaf.boundary; rest;) {
      const unsigned x = take_lowest(rest);
      found[leaf.vertex[x]] += leaves->degree(leaf, x);
    }
  }
  return found;
}

std::vector<Index> articulation_points(const Graph& graph) {
  std::vector<Index> found;
  for (Index v = 0; v < graph.num_nodes(); ++v)
    if (graph.is_articulation_point(v)) found.push_back(v);
  return found;
}

std::vector<Index> bridges(const Graph& graph) {
  std::vector<Index> found;
  for (Index id = 0; id < graph.num_edges(); ++id)
    if (graph.is_bridge(id)) found.push_back(id);
  return found;
}

std::vector<Index> component_labels(const Graph& graph) {
  std::vector<Index> labels(graph.num_nodes(), none);
  DenseLabels dense;
  for (Index v = 0; v < graph.num_nodes(); ++v) {
    if (!graph.has_node(v)) continue;
    const ComponentId component = graph.queries().component(v);
    labels[v] = dense.of(component.level, component.label);
  }
  return labels;
}

// Unites the blocks that are not bridges.
std::vector<Index> two_edge_labels(const Graph& graph) {
  std::vector<Index> leader(graph.num_nodes());
  std::iota(leader.begin(), leader.end(), Index{0});
  const auto find = [&](Index v) {
    while (leader[v] != v) v = leader[v] = leader[leader[v]];
    return v;
  };
  for (Index id = 0; id < graph.num_edges(); ++id) {
    if (!graph.has_edge(id) || graph.is_bridge(id)) continue;
    const Index u = find(graph.edge(id).u), v = find(graph.edge(id).v);
    leader[std::max(u, v)] = std::min(u, v);
  }
  for (Index v = 0; v < graph.num_nodes(); ++v)
    leader[v] = graph.has_node(v) ? leader[leader[v]] : none;
  return leader;
}

std::vector<Index> block_labels(const Graph& graph) {
  std::vector<Index> labels(graph.num_edges(), none);
  DenseLabels dense;
  for (Index id = 0; id < graph.num_edges(); ++id) {
    if (!graph.has_edge(id) || graph.edge(id).u == graph.edge(id).v) continue;
    const BlockId block = graph.queries().block_of_edge(id);
    labels[id] = dense.of(block.level, block.block);
  }
  return labels;
}

std::vector<Index> reachable(Graph& graph, std::span<const Index> starts) {
  std::size_t expected = 0;
  for (const Index v : starts) expected += graph.component_size(v);
  Seen seen(graph.num_nodes(), expected);
  std::vector<Index> found;
  const auto visit = [&](Index v) {
    if (seen.add(v)) found.push_back(v);
  };
  for (const Index v : starts)
    if (graph.has_node(v)) visit(v);
  for (std::size_t i = 0; i < found.size(); ++i)
    for (const Index v = found[i]; const Index id : graph.incidence().at(v))
      visit(graph.edge(id).u ^ graph.edge(id).v ^ v);
  return found;
}

}  // namespace decrema
