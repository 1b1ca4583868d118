#include "hierarchy/incidence.hpp"

#include <algorithm>
#include <bit>

namespace decrema {

// Removed edges move to the front, and the list then begins after them. Undoing only has to move
// the beginning back, since the order within a list means nothing.
std::span<const Index> EdgeLists::remaining(Index list, Index most) {
  auto [begin, end] = lists_[list];
  Index at = begin;
  for (; at < end && at - begin < most; ++at)
    if (hierarchy_.is_removed(edges_[at])) std::swap(edges_[at], edges_[begin++]);
  if (begin != lists_[list].begin) lists_.edit(list).begin = begin;
  return std::span(edges_).subspan(begin, at - begin);
}

void Incidence::index_nodes() {
  if (at_node_.is_built()) return;
  const auto edges = hierarchy_.edges();
  at_node_.build(hierarchy_.num_nodes(), [&](Index edge, auto visit) {
    visit(edges[edge].u);
    if (edges[edge].u != edges[edge].v) visit(edges[edge].v);
  });
}

Index Incidence::between(Index u, Index v) {
  const Index list = list_of(u, v);
  if (list == none) return none;
  const auto found = of_pair_.remaining(list, 1);
  return found.empty() ? none : found[0];
}

std::vector<Index> Incidence::one_for_each(std::span<const Edge> pairs) {
  std::vector<std::pair<Index, std::size_t>> rows(pairs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) rows[i] = {list_of(pairs[i].u, pairs[i].v), i};
  std::sort(rows.begin(), rows.end());
  std::vector<Index> ids(pairs.size(), none);
  for (auto row = rows.begin(), end = row; row != rows.end() && row->first != none; row = end) {
    while (end != rows.end() && end->first == row->first) ++end;
    for (const Index id : of_pair_.remaining(row->first, static_cast<Index>(end - row)))
      ids[row++->second] = id;
  }
  return ids;
}

Index Incidence::list_of(Index u, Index v) {
  if (!of_pair_.is_built()) {
    const auto edges = hierarchy_.edges();
    slots_.assign(std::bit_ceil(edges.size() * 3 / 2 + 1), none);
    std::vector<Index> first(edges.size());
    for (Index edge = 0; edge < edges.size(); ++edge) {
      Index& slot = slot_of(edges[edge].u, edges[edge].v);
      first[edge] = slot = std::min(slot, edge);
    }
    of_pair_.build(static_cast<Index>(edges.size()),
                   [&](Index edge, auto visit) { visit(first[edge]); });
  }
  return slot_of(u, v);
}

Index& Incidence::slot_of(Index u, Index v) {
  std::uint64_t hash = (std::uint64_t{std::min(u, v)} << 32 | std::max(u, v)) * 0x9E3779B97F4A7C15;
  hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93 >> 32;
  for (;; ++hash) {
    Index& slot = slots_[hash & (slots_.size() - 1)];
    if (slot == none) return slot;
    const Edge edge = hierarchy_.edges()[slot];
    if ((edge.u == u && edge.v == v) || (edge.u == v && edge.v == u)) return slot;
  }
}

}  // namespace decrema
