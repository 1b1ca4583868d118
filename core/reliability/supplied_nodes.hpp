// Which nodes are connected to a source while elements fail and are repaired. The elements are the
// edges, by id, and then the nodes. The graph weighs its sources, so it tells in constant time
// whether a part has one, and only the nodes whose supply changes are walked.
#pragma once

#include "graph.hpp"

namespace decrema {

class SuppliedNodes {
 public:
  // `is_source` has a flag for each node. Linear time.
  SuppliedNodes(GraphSpec spec, const std::vector<bool>& is_source);

  const Graph& graph() const { return graph_; }
  bool is_supplied(Index v) const { return is_supplied_[v]; }
  std::uint64_t work() const { return graph_.work() + arcs_walked_; }

  // Of an element that is up, and of one that is down. Each returns the nodes that lost or gained
  // supply, the element among them, until the next call. Their order depends on the state alone.
  std::span<const Index> fail(Index element);
  std::span<const Index> repair(Index element);

 private:
  struct Arc {
    Index head, edge;
  };

  std::span<const Arc> arcs_of(Index v) const {
    return {arcs_.data() + first_arc_[v], arcs_.data() + first_arc_[v + 1]};
  }
  bool reaches_source(Index v) const { return graph_.component_weight(v) > 0; }
  void flip(Index v);
  void flip_part_of(Index start);

  Graph graph_;
  std::vector<Index> first_arc_;  // the graph's own lists change their order with its past
  std::vector<Arc> arcs_;
  std::vector<std::uint8_t> is_supplied_;
  std::vector<Index> flipped_;
  std::uint64_t arcs_walked_ = 0;
};

}  // namespace decrema
