// A graph on node indices that loses, regains and gains edges and nodes: the hierarchy, with
// removed nodes and the meaning that the public interface gives to each query. Its callers check
// the arguments. Every const call but `spec` and `bytes` takes constant time.
//
// An edge remains while it is not itself removed and both its ends remain.
#pragma once

#include <span>

#include "hierarchy/hierarchy.hpp"
#include "hierarchy/incidence.hpp"
#include "query/queries.hpp"

namespace decrema {

class Graph {
 public:
  // Each span is empty or has an entry for each edge or node. Weights are finite. Linear time.
  explicit Graph(GraphSpec spec, std::span<const bool> removed_edges = {},
                 std::span<const bool> removed_nodes = {}, std::span<const double> weights = {});

  GraphSpec spec() const;  // with all that has been added
  const Nesting& nesting() const { return nesting_; }
  OracleKind oracle() const { return oracle_; }
  const Hierarchy& hierarchy() const { return hierarchy_; }
  const Queries& queries() const { return queries_; }
  const Census& census() const { return hierarchy_.census(); }
  const Weights& weights() const { return census().weights; }
  bool has_weights() const { return weights().exist(); }
  double weight(Index v) const { return weights().given(v); }
  Incidence& incidence() { return incidence_; }
  Index num_nodes() const { return hierarchy_.num_nodes(); }
  Index num_edges() const { return static_cast<Index>(hierarchy_.edges().size()); }
  Edge edge(Index id) const { return hierarchy_.edges()[id]; }
  bool has_node(Index v) const { return !removed_nodes_[v]; }
  bool has_edge(Index id) const { return !hierarchy_.is_absent(id); }
  bool is_removed(Index id) const { return hierarchy_.place(id).removed; }  // in its own right
  std::uint64_t work() const { return hierarchy_.journal().work; }
  void carry_over_work(std::uint64_t steps) { hierarchy_.journal().work += steps; }
  std::size_t bytes() const;

  // If a change throws, for want of memory, the graph is in no defined state.

  // Of an edge that is not removed in its own right, and of one that is. An end may be out.
  void remove_edge(Index id) {
    if (has_edge(id)) hierarchy_.take_out(id);
    hierarchy_.set_removed(id, true);
  }
  void restore_edge(Index id) {
    hierarchy_.set_removed(id, false);
    // The first test saves fetching the ends.
    if (census().totals().nodes == num_nodes() || (has_node(edge(id).u) && has_node(edge(id).v)))
      hierarchy_.put_in(id);
  }
  // The second also looks at each edge of the node that stays out.
  void remove_node(Index v);
  void restore_node(Index v);

  // Each returns the next number. The caller keeps to max_nodes and max_edges. The ends remain.
  Index add_node(double weight = 1);
  Index add_edge(Index u, Index v);

  // Constant time, but linear if there were no weights, or if the unit of `Weights` changes.
  void set_weight(Index v, double weight) { hierarchy_.set_weight(v, weight, removed_nodes_); }

  std::size_t trial_depth() const { return trials_.size(); }
  void begin_trial();
  void keep_trial() noexcept { end_trial(false); }
  void undo_trial() noexcept { end_trial(true); }

  // What has become, or ceased to be, a bridge or an articulation point: see ChangeLog. While one
  // is open, a change also walks the chains that it exposes or covers.
  std::uint64_t open_changes() { return hierarchy_.census().changes.open(trial_depth()); }
  std::optional<ChangeLog::Flipped> close_changes(std::uint64_t number) {
    return hierarchy_.census().changes.close(number);
  }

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
  Index degree(Index v) const { return queries_.degree(v); }
  bool is_articulation_point(Index v) const { return queries_.blocks_at(v) > 1; }

  Index component_size(Index v) const { return has_node(v) ? queries_.component_size(v) : 0; }

  // Without weights, each node weighs 1. Each is the double nearest to the exact sum.
  double component_weight(Index v) const { return weight_of(component_mass(v)); }
  double weight_outside_component(Index v) const {
    return weight_of(Mass{census().totals().nodes, census().sums().total} + -component_mass(v));
  }
  double shortfall() const {
    return weight_of({census().totals().nodes, census().sums().shortfall});
  }

 private:
  // What lies outside the journal, as it was when a trial began.
  struct TrialStart {
    Index num_edges;
    std::size_t num_changes;
  };

  Mass component_mass(Index v) const { return has_node(v) ? queries_.component_mass(v) : Mass{}; }
  double weight_of(const Mass& mass) const {
    return weights().exist() ? weights().value(mass.weight) : mass.nodes;
  }
  void end_trial(bool undo) noexcept;

  Hierarchy hierarchy_;
  Nesting nesting_;
  OracleKind oracle_;
  Queries queries_;
  Incidence incidence_;
  Store<bool> removed_nodes_;
  std::vector<TrialStart> trials_;
  std::vector<Index> returning_;
};

}  // namespace decrema
