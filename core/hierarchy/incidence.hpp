// Finds remaining edges by their ends. The hierarchy itself needs only edge ids, so each of the
// two indexes here is built, in linear time, when it is first asked.
#pragma once

#include <span>

#include "hierarchy/hierarchy.hpp"

namespace decrema {

// Lists of edges that drop removed ones when they come across them: amortised O(1) for each.
class EdgeLists {
 public:
  explicit EdgeLists(Hierarchy& hierarchy) : hierarchy_(hierarchy), lists_(hierarchy.journal()) {}

  bool is_built() const { return !edges_.empty(); }
  std::size_t bytes() const { return edges_.capacity() * sizeof(Index); }

  // `for_lists(edge, visit)` names the lists of each edge.
  template <class ForLists>
  void build(Index num_lists, ForLists for_lists) {
    const auto num_edges = static_cast<Index>(hierarchy_.edges().size());
    lists_.reset(num_lists, {});
    for (Index edge = 0; edge < num_edges; ++edge)
      for_lists(edge, [&](Index list) { ++lists_.unlogged(list).begin; });
    Index total = 0;
    for (Index i = 0; i < num_lists; ++i) {
      List& list = lists_.unlogged(i);
      list.begin = list.end = total += list.begin;
    }
    edges_.resize(total + 1);
    for (Index edge = num_edges; edge-- > 0;)
      for_lists(edge, [&](Index list) { edges_[--lists_.unlogged(list).begin] = edge; });
  }

  // All that `remaining` would look at, and the two steps to fetch it.
  std::span<const Index> candidates(Index list) const {
    return std::span(edges_).subspan(lists_[list].begin, lists_[list].end - lists_[list].begin);
  }
  void prefetch_list(Index list) const { prefetch(&lists_[list]); }
  void prefetch_edges(Index list) const { prefetch(&edges_[lists_[list].begin]); }

  // Up to `most` remaining edges of the list. They last until the list is next asked.
  std::span<const Index> remaining(Index list, Index most = none);

 private:
  struct List {
    Index begin, end;
  };

  Hierarchy& hierarchy_;
  Store<List> lists_;
  std::vector<Index> edges_;
};

class Incidence {
 public:
  explicit Incidence(Hierarchy& hierarchy)
      : hierarchy_(hierarchy), at_node_(hierarchy), of_pair_(hierarchy) {}

  // Remaining edges, a loop once.
  std::span<const Index> at(Index node) {
    index_nodes();
    return at_node_.remaining(node);
  }
  void index_nodes();
  const EdgeLists& node_lists() const { return at_node_; }

  // A remaining edge, or none; and a different one for each pair.
  Index between(Index u, Index v);
  std::vector<Index> one_for_each(std::span<const Edge> pairs);

  std::size_t bytes() const {
    return at_node_.bytes() + of_pair_.bytes() + slots_.capacity() * sizeof(Index);
  }

 private:
  Index list_of(Index u, Index v);
  Index& slot_of(Index u, Index v);

  Hierarchy& hierarchy_;
  EdgeLists at_node_, of_pair_;
  std::vector<Index> slots_;  // a hash table of each pair's first edge, which names its list
};

}  // namespace decrema
