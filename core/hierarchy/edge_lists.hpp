// Lists of edges that set absent ones aside when they come across them, until those are recalled.
// Each call takes amortised O(1) for each edge that it adds or returns.
#pragma once

#include <span>
#include <vector>

#include "hierarchy/hierarchy.hpp"

namespace decrema {

class EdgeLists {
 public:
  // With two lists for each edge, they are those of its ends.
  EdgeLists(Hierarchy& hierarchy, Index lists_for_an_edge)
      : hierarchy_(hierarchy), sides_(lists_for_an_edge) {}

  bool is_built() const { return !edges_.empty(); }
  Index num_edges() const { return static_cast<Index>(aside_at_.size() / sides_); }
  std::size_t bytes() const {
    return (edges_.capacity() + aside_at_.capacity()) * sizeof(Index) +
           lists_.capacity() * sizeof(List);
  }

  // `for_lists(edge, visit)` names the lists of each edge. Linear time.
  template <class ForLists>
  void build(Index num_lists, ForLists for_lists) {
    const auto count = static_cast<Index>(hierarchy_.edges().size());
    lists_.assign(num_lists, {});
    for (Index edge = 0; edge < count; ++edge)
      for_lists(edge, [&](Index list) { ++lists_[list].first; });
    Index total = 0;
    for (List& list : lists_) list.first = list.end = list.limit = total += list.first;
    std::vector<Index> edges(total + 1);
    aside_at_.assign(std::size_t{count} * sides_, none);
    for (Index edge = count; edge-- > 0;)
      for_lists(edge, [&](Index list) { edges[--lists_[list].first] = edge; });
    edges_ = std::move(edges);
  }

  // They last until the next call. The first has those set aside at the front, the latest last.
  std::span<const Index> all(Index list) const {
    const List held = find(list);
    return std::span(edges_).subspan(held.first, held.end - held.first);
  }
  std::span<const Index> candidates(Index list) const {
    return all(list).subspan(find(list).aside);
  }
  std::span<const Index> present(Index list, Index most = none);

  // The two steps to fetch a list.
  void prefetch_list(Index list) const {
    prefetch(lists_.data() + (list < lists_.size() ? list : 0));
  }
  void prefetch_edges(Index list) const { prefetch(&edges_[find(list).first]); }

  bool is_aside(Index edge) const { return aside_at_[std::size_t{edge} * sides_] != none; }
  void recall(Index list, Index edge) noexcept;

  // The edge is the latest. `drop` is at worst linear in the list.
  void add(Index list, Index edge);
  void drop(Index list, Index edge) noexcept;
  void forget_from(Index edge) noexcept { aside_at_.resize(std::size_t{edge} * sides_); }

 private:
  struct List {
    Index first = 0, aside = 0, end = 0, limit = 0;  // the first `aside` of them are set aside
  };

  List find(Index list) const { return list < lists_.size() ? lists_[list] : List{}; }
  Index& aside_at(Index list, Index edge) {
    return aside_at_[std::size_t{edge} * sides_ +
                     (sides_ == 2 && hierarchy_.edges()[edge].u != list)];
  }

  Hierarchy& hierarchy_;
  Index sides_;
  std::vector<List> lists_;
  std::vector<Index> edges_;
  std::vector<Index> aside_at_;  // for each edge and list, its place there if it is set aside
};

}  // namespace decrema
