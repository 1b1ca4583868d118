#include "reliability/supplied_nodes.hpp"

#include <numeric>

namespace decrema {

SuppliedNodes::SuppliedNodes(GraphSpec spec, const std::vector<bool>& is_source)
    : graph_(std::move(spec), {}, {}, std::vector<double>(is_source.begin(), is_source.end())),
      first_arc_(graph_.num_nodes() + 1),
      arcs_(2 * std::size_t{graph_.num_edges()}),
      is_supplied_(graph_.num_nodes()) {
  for (const auto [u, v] : graph_.hierarchy().edges()) ++first_arc_[u], ++first_arc_[v];
  std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
  for (Index id = 0; id < graph_.num_edges(); ++id) {
    const auto [u, v] = graph_.edge(id);
    arcs_[--first_arc_[u]] = {v, id};
    arcs_[--first_arc_[v]] = {u, id};
  }
  for (Index v = 0; v < graph_.num_nodes(); ++v) is_supplied_[v] = reaches_source(v);
}

std::span<const Index> SuppliedNodes::fail(Index element) {
  flipped_.clear();
  const auto check = [&](Index v) {
    if (is_supplied_[v] && !reaches_source(v)) flip_part_of(v);
  };
  if (element < graph_.num_edges()) {
    const Index components = graph_.census().totals().components;
    graph_.remove_edge(element);
    if (graph_.census().totals().components != components)
      for (const Index end : {graph_.edge(element).u, graph_.edge(element).v}) check(end);
  } else {
    const Index v = element - graph_.num_edges();
    graph_.remove_node(v);
    if (is_supplied_[v]) {
      flip(v);
      for (const Arc arc : arcs_of(v)) check(arc.head);
    }
  }
  return flipped_;
}

std::span<const Index> SuppliedNodes::repair(Index element) {
  flipped_.clear();
  if (element < graph_.num_edges()) {
    graph_.restore_edge(element);
    const auto [u, v] = graph_.edge(element);
    if (is_supplied_[u] != is_supplied_[v] && graph_.has_edge(element))
      flip_part_of(is_supplied_[u] ? v : u);
  } else {
    const Index v = element - graph_.num_edges();
    graph_.restore_node(v);
    if (reaches_source(v)) flip_part_of(v);
  }
  return flipped_;
}

void SuppliedNodes::flip(Index v) {
  is_supplied_[v] ^= 1;
  flipped_.push_back(v);
}

// The part is what `start` reaches through nodes that are supplied as it is.
void SuppliedNodes::flip_part_of(Index start) {
  const std::uint8_t before = is_supplied_[start];
  std::size_t next = flipped_.size();
  for (flip(start); next < flipped_.size(); ++next) {
    const auto arcs = arcs_of(flipped_[next]);
    arcs_walked_ += arcs.size();
    for (const auto [head, edge] : arcs)
      if (is_supplied_[head] == before && graph_.has_edge(edge)) flip(head);
  }
}

}  // namespace decrema
