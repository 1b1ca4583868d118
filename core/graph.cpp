#include "graph.hpp"

namespace decrema {

Graph::Graph(GraphSpec spec, std::span<const bool> removed_edges,
             std::span<const bool> removed_nodes, std::span<const double> weights)
    : hierarchy_(spec, removed_edges, removed_nodes),
      nesting_(std::move(spec.nesting)),
      oracle_(spec.oracle),
      queries_(hierarchy_),
      incidence_(hierarchy_),
      removed_nodes_(hierarchy_.journal()) {
  removed_nodes_.append(num_nodes(), false);
  for (Index v = 0; v < removed_nodes.size(); ++v)
    if ((removed_nodes_.unlogged(v) = removed_nodes[v]))
      hierarchy_.census().remove_isolated_node({1});
  if (!weights.empty()) hierarchy_.set_weights(weights, removed_nodes_);
  hierarchy_.journal().work = 0;
}

GraphSpec Graph::spec() const {
  return {num_nodes(), {hierarchy_.edges().begin(), hierarchy_.edges().end()}, nesting_, oracle_};
}

void Graph::remove_node(Index v) {
  for (const Index id : incidence_.at(v)) hierarchy_.take_out(id);
  ++hierarchy_.journal().work;
  removed_nodes_.edit(v) = true;
  hierarchy_.census().remove_isolated_node(weights().mass(v));
}

void Graph::restore_node(Index v) {
  const auto edges = incidence_.all_at(v);
  returning_.assign(edges.begin(), edges.end());  // the list changes as they return
  hierarchy_.journal().work += 1 + edges.size();
  removed_nodes_.edit(v) = false;
  hierarchy_.census().add_component(weights().mass(v));
  for (const Index id : returning_)
    if (!is_removed(id) && has_node(edge(id).u ^ edge(id).v ^ v)) hierarchy_.put_in(id);
}

Index Graph::add_node(double weight) {
  removed_nodes_.push(false);
  const Index v = hierarchy_.add_vertex();
  set_weight(v, weight);
  return v;
}

Index Graph::add_edge(Index u, Index v) {
  const Index id = hierarchy_.add_edge({u, v});
  incidence_.add(id);
  hierarchy_.put_in(id);
  return id;
}

void Graph::begin_trial() {
  trials_.reserve(2 * std::bit_floor(trials_.size() + 1));  // so that both begin, or neither
  hierarchy_.journal().begin();
  trials_.push_back({num_edges(), census().changes.size()});
}

void Graph::end_trial(bool undo) noexcept {
  hierarchy_.census().changes.end_trial(trial_depth(), trials_.back().num_changes, undo);
  if (undo) incidence_.keep_first(trials_.back().num_edges);
  hierarchy_.end_trial(undo);
  trials_.pop_back();
}

std::size_t Graph::bytes() const {
  std::size_t total = hierarchy_.journal().bytes() + incidence_.bytes();
  for (const std::vector<Index>& regions : nesting_) total += regions.size() * sizeof(Index);
  for (int i = 0; i < hierarchy_.num_levels(); ++i) total += hierarchy_.level(i).oracle().bytes();
  return total;
}

}  // namespace decrema
