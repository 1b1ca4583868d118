#include "hierarchy/incidence.hpp"

#include <algorithm>

namespace decrema {
namespace {

template <class Visit>
void for_ends(Edge edge, Visit visit) {
  visit(edge.u);
  if (edge.u != edge.v) visit(edge.v);
}

}  // namespace

void Incidence::index_nodes() {
  if (at_node_.is_built()) return;
  at_node_.build(hierarchy_.num_nodes(),
                 [&](Index edge, auto visit) { for_ends(hierarchy_.edges()[edge], visit); });
  hierarchy_.observe_edges(this);
}

Index Incidence::between(Index u, Index v) {
  const Index list = list_of(u, v);
  if (list == none || !hierarchy_.is_absent(list)) return list;
  const auto found = of_pair_.present(list, 1);
  return found.empty() ? none : found[0];
}

// Until `visit` returns false. It begins where the latest removals are.
template <class Visit>
void Incidence::for_removed(Index list, Visit visit) {
  const auto all = of_pair_.all(list);
  const std::size_t aside = all.size() - of_pair_.candidates(list).size();
  const auto goes_on = [&](std::size_t i) {
    ++hierarchy_.journal().work;
    return i >= all.size() || !hierarchy_.place(all[i]).removed || visit(all[i]);
  };
  for (std::size_t step = 0; step < all.size(); ++step)
    if (!goes_on(aside + step) || !goes_on(aside - 1 - step)) return;
}

Index Incidence::removed_between(Index u, Index v) {
  const Index list = list_of(u, v);
  if (list == none || hierarchy_.place(list).removed) return list;
  Index found = none;
  for_removed(list, [&](Index id) { return (found = id) == none; });
  return found;
}

std::vector<Index> Incidence::one_for_each(std::span<const Edge> pairs, bool removed) {
  std::vector<std::pair<Index, std::size_t>> rows(pairs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) rows[i] = {list_of(pairs[i].u, pairs[i].v), i};
  std::sort(rows.begin(), rows.end());
  std::vector<Index> ids(pairs.size(), none);
  for (auto row = rows.begin(), end = row; row != rows.end() && row->first != none; row = end) {
    while (end != rows.end() && end->first == row->first) ++end;
    const auto take = [&](Index id) {
      ids[row++->second] = id;
      return row != end;
    };
    if (removed)
      for_removed(row->first, take);
    else
      for (const Index id : of_pair_.present(row->first, static_cast<Index>(end - row))) take(id);
  }
  return ids;
}

void Incidence::add(Index edge) {
  const Edge ends = hierarchy_.edges()[edge];
  if (at_node_.is_built()) for_ends(ends, [&](Index v) { at_node_.add(v, edge); });
  if (!of_pair_.is_built()) return;
  if (slots_.size() <= (std::size_t{edge} + 1) * 3 / 2) fill_slots(2 * slots_.size());
  of_pair_.add(enter(edge), edge);
}

// The latest pair to enter the table is in no other's way, so its slot can just be emptied.
void Incidence::keep_first(Index num_edges) noexcept {
  for (auto edge = static_cast<Index>(hierarchy_.edges().size()); edge-- > num_edges;) {
    const Edge ends = hierarchy_.edges()[edge];
    if (at_node_.is_built()) {
      for_ends(ends, [&](Index v) { at_node_.drop(v, edge); });
      at_node_.forget_from(edge);
    }
    if (!of_pair_.is_built()) continue;
    Index& slot = slot_of(ends).edge;
    of_pair_.drop(slot, edge);
    of_pair_.forget_from(edge);
    if (slot == edge) slot = none;
  }
}

void Incidence::changed(Index edge) noexcept {
  if (at_node_.is_built() && edge < at_node_.num_edges())
    for_ends(hierarchy_.edges()[edge], [&](Index v) { at_node_.recall(v, edge); });
  if (of_pair_.is_built() && edge < of_pair_.num_edges() && of_pair_.is_aside(edge))
    of_pair_.recall(slot_of(hierarchy_.edges()[edge]).edge, edge);
}

Index Incidence::list_of(Index u, Index v) {
  if (!of_pair_.is_built()) {
    const auto edges = hierarchy_.edges();
    const std::vector<Index> first = fill_slots(2 * edges.size() + 1);
    of_pair_.build(static_cast<Index>(edges.size()),
                   [&](Index edge, auto visit) { visit(first[edge]); });
    hierarchy_.observe_edges(this);
  }
  return slot_of({u, v}).edge;
}

// Returns the first edge of each edge's pair.
std::vector<Index> Incidence::fill_slots(std::size_t room) {
  std::vector<Index> first(hierarchy_.edges().size());
  slots_.assign(room, {});
  for (Index edge = 0; edge < first.size(); ++edge) first[edge] = enter(edge);
  return first;
}

Index Incidence::enter(Index edge) {
  const auto [u, v] = hierarchy_.edges()[edge];
  Slot& slot = slot_of({u, v});
  slot = {{std::min(u, v), std::max(u, v)}, std::min(slot.edge, edge)};
  return slot.edge;
}

Incidence::Slot& Incidence::slot_of(Edge ends) {
  const Index low = std::min(ends.u, ends.v), high = std::max(ends.u, ends.v);
  std::uint64_t hash = (std::uint64_t{low} << 32 | high) * 0x9E3779B97F4A7C15;
  hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93 >> 32;
  for (std::size_t at = hash * slots_.size() >> 32;; at = at + 1 < slots_.size() ? at + 1 : 0) {
    Slot& slot = slots_[at];
    if ((slot.edge == none) | ((slot.ends.u == low) & (slot.ends.v == high))) return slot;
  }
}

}  // namespace decrema
