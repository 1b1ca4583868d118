#include "hierarchy/edge_lists.hpp"

#include <algorithm>
#include <new>
#include <utility>

namespace decrema {

std::span<const Index> EdgeLists::present(Index list, Index most) {
  if (list >= lists_.size()) return {};
  List& held = lists_[list];
  Index* const edges = edges_.data() + held.first;
  Index at = held.aside;
  for (; at < held.end - held.first && at - held.aside < most; ++at) {
    ++hierarchy_.journal().work;
    if (!hierarchy_.is_absent(edges[at])) continue;
    aside_at(list, edges[at]) = held.aside;
    std::swap(edges[at], edges[held.aside++]);
  }
  return {edges + held.aside, edges + at};
}

void EdgeLists::recall(Index list, Index edge) noexcept {
  const Index at = aside_at(list, edge);
  if (at == none) return;
  Index* const edges = edges_.data() + lists_[list].first;
  std::swap(edges[at], edges[--lists_[list].aside]);
  aside_at(list, edges[at]) = at;
  aside_at(list, edge) = none;
}

void EdgeLists::add(Index list, Index edge) {
  aside_at_.resize((std::size_t{edge} + 1) * sides_, none);
  if (list >= lists_.size()) lists_.resize(list + 1);
  List& held = lists_[list];
  if (held.end == held.limit) {
    const std::size_t first = edges_.size(), size = held.end - held.first;
    if (first + 2 * size + 1 >= none) throw std::bad_alloc();
    edges_.resize(first + 2 * size + 1);
    std::copy_n(edges_.data() + held.first, size, edges_.data() + first);
    held.first = static_cast<Index>(first);
    held.end = static_cast<Index>(first + size);
    held.limit = static_cast<Index>(edges_.size());
  }
  edges_[held.end++] = edge;
}

void EdgeLists::drop(Index list, Index edge) noexcept {
  recall(list, edge);
  List& held = lists_[list];
  // It is near the end if it has stayed, and at the front if it has been recalled.
  Index front = held.first + held.aside, back = held.end - 1;
  while (edges_[front] != edge && edges_[back] != edge) ++front, --back;
  edges_[edges_[front] == edge ? front : back] = edges_[held.end - 1];
  --held.end;
}

}  // namespace decrema
