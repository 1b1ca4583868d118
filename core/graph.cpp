#include "graph.hpp"

#include <string>

namespace decrema {

Graph::Graph(GraphSpec spec, std::span<const bool> removed_edges,
             std::span<const bool> removed_nodes)
    : spec_(std::move(spec)),
      hierarchy_(spec_, removed_edges),
      queries_(hierarchy_),
      incidence_(hierarchy_),
      removed_nodes_(hierarchy_.journal()) {
  removed_nodes_.append(num_nodes(), false);
  for (Index v = 0; v < removed_nodes.size(); ++v) {
    if (!removed_nodes[v]) continue;
    if (census().degree(v) > 0)
      throw InvalidInput("node " + std::to_string(v) + " is removed, but one of its edges is not");
    removed_nodes_.unlogged(v) = true;
    hierarchy_.census().remove_isolated_node();
  }
}

void Graph::remove_node(Index v) {
  for (const Index id : incidence_.at(v)) remove_edge(id);
  ++hierarchy_.journal().work;
  removed_nodes_.edit(v) = true;
  hierarchy_.census().remove_isolated_node();
}

std::size_t Graph::bytes() const {
  std::size_t total = hierarchy_.journal().bytes() + incidence_.bytes();
  for (const std::vector<Index>& regions : spec_.nesting) total += regions.size() * sizeof(Index);
  for (int i = 0; i < hierarchy_.num_levels(); ++i) total += hierarchy_.level(i).oracle().bytes();
  return total;
}

}  // namespace decrema
