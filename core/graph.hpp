// A decremental graph on node indices: the hierarchy, with removed nodes and the meaning that the
// public interface gives to each query. Its callers check the arguments.
#pragma once

#include <span>

#include "hierarchy/hierarchy.hpp"
#include "hierarchy/incidence.hpp"
#include "query/queries.hpp"

namespace decrema {

class Graph {
 public:
  // Each span is empty or has a flag for each edge or node. Throws InvalidInput if a removed node
  // still has an edge.
  explicit Graph(GraphSpec spec, std::span<const bool> removed_edges = {},
                 std::span<const bool> removed_nodes = {});

  const GraphSpec& spec() const { return spec_; }
  const Hierarchy& hierarchy() const { return hierarchy_; }
  const Queries& queries() const { return queries_; }
  const Census& census() const { return hierarchy_.census(); }
  Incidence& incidence() { return incidence_; }
  Index num_nodes() const { return spec_.num_nodes; }
  Index num_edges() const { return static_cast<Index>(spec_.edges.size()); }
  Edge edge(Index id) const { return spec_.edges[id]; }
  bool has_node(Index v) const { return !removed_nodes_[v]; }
  bool has_edge(Index id) const { return !hierarchy_.is_removed(id); }
  std::uint64_t work() const { return hierarchy_.journal().work; }
  std::size_t bytes() const;

  // If either throws, for want of memory, the graph is in no defined state.
  void remove_edge(Index id) { hierarchy_.remove_edge(id); }
  void remove_node(Index v);

  std::size_t trial_depth() const { return hierarchy_.journal().depth(); }
  void begin_trial() { hierarchy_.journal().begin(); }
  void keep_trial() noexcept { hierarchy_.journal().keep(); }
  void undo_trial() noexcept { hierarchy_.undo(); }

  // A removed node is isolated in the hierarchy, so only u == v needs to ask about it.

  bool connected(Index u, Index v) const {
    return u == v ? has_node(u) : queries_.component(u) == queries_.component(v);
  }

  bool two_edge_connected(Index u, Index v) const {
    if (u == v) return has_node(u);
    const ComponentId component = queries_.component(u);
    return component == queries_.component(v) &&
           !queries_.has_bridge(queries_.ends(component.level, u, v));
  }

  bool biconnected(Index u, Index v) const {
    if (u == v) return has_node(u);
    const ComponentId component = queries_.component(u);
    return component == queries_.component(v) &&
           queries_.biconnected(queries_.ends(component.level, u, v), v);
  }

  Index nearest_articulation_point(Index u, Index v) const {
    const ComponentId component = queries_.component(u);
    if (u == v || component != queries_.component(v)) return none;
    return queries_.nearest_cut(queries_.ends(component.level, u, v), v);
  }

  Bridge nearest_bridge(Index u, Index v) const {
    const ComponentId component = queries_.component(u);
    if (u == v || component != queries_.component(v)) return {};
    return queries_.name(queries_.first_bridge(queries_.ends(component.level, u, v)));
  }

  bool is_bridge(Index id) const {
    return has_edge(id) && edge(id).u != edge(id).v && queries_.block_of_edge(id).is_bridge;
  }

  Index component_size(Index v) const { return has_node(v) ? queries_.component_size(v) : 0; }

 private:
  GraphSpec spec_;
  Hierarchy hierarchy_;
  Queries queries_;
  Incidence incidence_;
  Store<bool> removed_nodes_;
};

}  // namespace decrema
