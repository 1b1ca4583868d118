// Supply, reduced to connection.
//
// A hidden hub is joined to each source by two parallel edges, its spokes. Being supplied is then
// being connected to the hub, and since no spoke is ever a bridge, no answer names one. Arguments
// and results are the network's own indices and ids. Calls mean and cost what they do in Graph.
#pragma once

#include <unordered_map>

#include "contents.hpp"

namespace decrema {

class Supply {
 public:
  // The nesting covers the first `num_divided` edges, and then the spokes of each source in turn.
  Supply(Contents contents, Index num_divided, Nesting nesting, OracleKind oracle);
  Supply(const Supply& other);

  // The graph with the hub, and what it calls the network's nodes and edges.
  Graph& graph() const { return *graph_; }
  static constexpr Index hub = 0;
  static Index inner_node(Index v) { return v + 1; }
  static Index outer_node(Index x) { return x == none ? none : x - 1; }
  Index inner_edge(Index id) const {
    return id < num_divided_ ? id : inner_of_later_[id - num_divided_];
  }
  Index outer_edge(Index x) const {
    return x < num_divided_ || x == none ? x : outer_of_later_[x - num_divided_];
  }
  Nesting nesting_without_spokes() const;

  Index num_nodes() const { return graph_->num_nodes() - 1; }
  Index num_edges() const { return num_divided_ + static_cast<Index>(inner_of_later_.size()); }
  Edge edge(Index id) const {
    const Edge ends = graph_->edge(inner_edge(id));
    return {ends.u - 1, ends.v - 1};
  }
  bool has_node(Index v) const { return graph_->has_node(inner_node(v)); }
  bool has_edge(Index id) const { return graph_->has_edge(inner_edge(id)); }
  bool is_removed(Index id) const { return graph_->is_removed(inner_edge(id)); }
  bool has_weights() const { return graph_->has_weights(); }
  double weight(Index v) const { return graph_->weight(inner_node(v)); }

  void remove_edge(Index id) { graph_->remove_edge(inner_edge(id)); }
  void restore_edge(Index id) { graph_->restore_edge(inner_edge(id)); }
  void remove_node(Index v) { graph_->remove_node(inner_node(v)); }
  void restore_node(Index v) { graph_->restore_node(inner_node(v)); }
  Index add_node(double weight);
  Index add_edge(Index u, Index v);
  void set_weight(Index v, double weight);
  void undo_trial() noexcept;

  // A removed node may be a source. Only one that remains can become one.
  bool is_source(Index v) const;
  void add_source(Index v);
  void remove_source(Index v);
  std::vector<Index> sources() const;  // linear in those that there have been

  bool supplied(Index v) const { return graph_->connected(inner_node(v), hub); }
  Index num_supplied() const { return graph_->component_size(hub) - 1; }
  Index num_remaining_sources() const { return graph_->degree(hub) / 2; }
  double supplied_weight() const {
    return has_weights() ? graph_->component_weight(hub) : num_supplied();
  }
  double unsupplied_weight() const { return graph_->weight_outside_component(hub); }
  Index critical_node(Index v) const {
    return outer_node(graph_->nearest_articulation_point(inner_node(v), hub));
  }
  Bridge critical_edge(Index v) const {
    const Bridge found = graph_->nearest_bridge(inner_node(v), hub);
    return {outer_edge(found.edge), outer_node(found.near)};
  }

  // To learn who loses or gains supply: name all that is about to be removed, or all that is about
  // to be restored, then do it, and then ask. It costs the edges of those named and of those found.
  void begin_watch();
  void watch_edge(Index id);
  void watch_node(Index v, bool is_returning);
  void watch_source(Index v) { watched_.push_back({inner_node(v), supplied(v)}); }
  std::span<const Index> flipped();  // the remaining nodes, ascending; until the next call

  // The same for the removal of one edge, without a watch. It must have raised `num_components`.
  Index num_components() const { return graph_->census().totals().components; }
  std::span<const Index> cut_off_by(Index id);

 private:
  struct Watched {
    Index node;  // inner
    bool was_supplied;
  };

  void note_spokes(Index v, Index first);
  void weigh_hub(double coming);
  std::span<const Index> spread();

  std::unique_ptr<Graph> graph_;
  Index num_divided_;
  std::vector<Index> inner_of_later_, outer_of_later_;  // the second has none for a spoke
  std::unordered_map<Index, Index> first_spoke_;        // of each node that has been a source
  std::vector<Index> with_spokes_;                      // those nodes, in order

  std::vector<Watched> watched_;
  Index supplied_before_ = 0;
  std::vector<Index> found_;
  std::vector<std::uint8_t> is_seen_;  // all 0 between calls
};

}  // namespace decrema
