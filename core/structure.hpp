// What a user holds: a Graph of the network, a Supply, or both, changed in step.
//
// Beside a Supply, the Graph is built in linear time when it is first needed. If that is inside a
// trial, it cannot follow that trial's undoing: it is dropped, and built again before the next
// trial begins. Each such build is at a smaller depth, so their number is bounded by the first's.
#pragma once

#include "supply.hpp"

namespace decrema {

class Structure {
 public:
  // The nesting is as Graph takes it, or, if the contents have sources, as Supply does.
  Structure(Contents contents, Index num_divided, Nesting nesting, OracleKind oracle);
  Structure(const Structure& other);  // with no trial open
  Contents contents() const;

  Supply* supply() const { return supply_.get(); }
  Graph& network() {
    if (!network_) [[unlikely]]
      build_network();
    return *network_;
  }
  const Graph* network_if_built() const { return network_.get(); }

  // The graph that always exists, and what it calls the network's nodes and edges.
  Graph& primary() const { return *primary_; }
  Index inner_node(Index v) const { return supply_ ? Supply::inner_node(v) : v; }
  Index inner_edge(Index id) const { return supply_ ? supply_->inner_edge(id) : id; }
  Index outer_edge(Index id) const { return supply_ ? supply_->outer_edge(id) : id; }

  Index num_nodes() const { return supply_ ? supply_->num_nodes() : network_->num_nodes(); }
  Index num_edges() const { return supply_ ? supply_->num_edges() : network_->num_edges(); }
  Edge edge(Index id) const { return supply_ ? supply_->edge(id) : network_->edge(id); }
  bool has_node(Index v) const { return primary_->has_node(inner_node(v)); }
  bool has_edge(Index id) const { return primary_->has_edge(inner_edge(id)); }
  bool is_removed(Index id) const { return primary_->is_removed(inner_edge(id)); }
  double weight(Index v) const { return primary_->weight(inner_node(v)); }
  Index num_remaining_nodes() const { return primary_->census().totals().nodes - !!supply_; }
  Index num_remaining_edges() const {
    return primary_->census().totals().edges - (supply_ ? primary_->degree(Supply::hub) : 0);
  }
  Index between(Index u, Index v) const {
    return outer_edge(primary_->incidence().between(inner_node(u), inner_node(v)));
  }
  Index removed_between(Index u, Index v) const {
    return outer_edge(primary_->incidence().removed_between(inner_node(u), inner_node(v)));
  }
  std::vector<Index> one_for_each(std::vector<Edge> pairs, bool removed) const;
  std::uint64_t work() const {
    return primary_->work() + (supply_ && network_ ? network_->work() : 0);
  }
  std::size_t bytes() const {
    return primary_->bytes() + (supply_ && network_ ? network_->bytes() : 0);
  }

  // Builds what a change of nodes needs, so that running out of memory for it is harmless.
  void index_nodes() {
    primary_->incidence().index_nodes();
    if (supply_ && network_) network_->incidence().index_nodes();
  }

  void change_edge(Index id, bool restore) {
    each([&](auto& graph) { restore ? graph.restore_edge(id) : graph.remove_edge(id); });
  }
  void change_node(Index v, bool restore) {
    each([&](auto& graph) { restore ? graph.restore_node(v) : graph.remove_node(v); });
  }
  void add_node(double weight) {
    each([&](auto& graph) { graph.add_node(weight); });
  }
  void add_edge(Edge ends) {
    each([&](auto& graph) { graph.add_edge(ends.u, ends.v); });
  }
  void set_weight(Index v, double weight) {
    each([&](auto& graph) { graph.set_weight(v, weight); });
  }

  std::size_t trial_depth() const { return primary_->trial_depth(); }
  void begin_trial();  // if it throws, nothing has changed
  void end_trial(bool keep) noexcept;

  // As in Graph, of the network itself.
  struct Reader {
    std::uint64_t build, number;
  };
  Reader open_changes();
  std::optional<ChangeLog::Flipped> close_changes(Reader reader);

  // Whether, with so many more edges, it is time for a new division, and one can be taken now.
  // Waiting for a fixed share of growth makes the cost of dividing constant for each added edge.
  bool has_outgrown_division(std::size_t coming = 0) const {
    return primary_->num_edges() + coming > std::size_t{edges_when_divided_} * 9 / 8 + 48 &&
           trial_depth() == 0 && !(network_ && network_->census().changes.is_open());
  }
  void put_off_division() { edges_when_divided_ = primary_->num_edges(); }
  void take_over_from(const Structure& earlier);

 private:
  template <class Change>
  void each(Change change) {
    if (supply_) change(*supply_);
    if (network_) change(*network_);
  }
  void build_network();

  std::unique_ptr<Supply> supply_;
  std::unique_ptr<Graph> network_;
  Graph* primary_;
  Index edges_when_divided_;
  std::uint64_t builds_ = 0;  // of the network beside a Supply
};

}  // namespace decrema
