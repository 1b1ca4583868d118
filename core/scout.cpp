#include "scout.hpp"

namespace decrema {
namespace {

// How far the search that may follow is fetched, from a link's ends or from a solid.
constexpr std::uint8_t search_hops = 1;
constexpr Index most_arcs = 32;
// Removals between a lead's start and its use: two for each link of the longest chain.
constexpr std::size_t lead_time = 14;

}  // namespace

void Scout::advance(std::size_t position) {
  const auto coming = [&](std::size_t distance) {
    return removals_[std::min(position + distance + lead_time, removals_.size() - 1)];
  };
  prefetch(&hierarchy_.place(coming(14)));
  prefetch(&hierarchy_.edges()[coming(14)]);
  hierarchy_.census().prefetch_vertex(hierarchy_.edges()[coming(6)].u);
  hierarchy_.census().prefetch_vertex(hierarchy_.edges()[coming(6)].v);
  const Place first = hierarchy_.place(coming(8));
  if (hierarchy_.leaves()) {
    if (first.holder != none) hierarchy_.leaves()->prefetch_forest(first);
    if (const Place next = hierarchy_.place(coming(4)); next.holder != none)
      hierarchy_.leaves()->prefetch_search(next);
    if (const Place last = hierarchy_.place(coming(0)); last.holder != none) leave_leaf(last);
  } else if (const Place last = hierarchy_.place(coming(0)); last.holder != none) {
    ask(Lead::link, 0, search_hops, last.holder);
  }

  // A lead is followed two removals after it was asked for.
  const std::size_t ripe = ripe_[position % 2];
  for (; head_ < ripe; ++head_) follow(leads_[head_ % room]);
  ripe_[position % 2] = tail_;
}

void Scout::leave_leaf(Place place) {
  const Leaf& leaf = (*hierarchy_.leaves())[place.holder];
  const unsigned lower = leaf.lower_end(place.a, place.b), block = leaf.block[lower];
  const bool is_bridge = has(leaf.bridges, lower);
  if (is_bridge && has(leaf.boundary, leaf.root[lower]))
    ask(Lead::weight, 0, 0, leaf.image[leaf.root[lower]]);
  const Mask children = leaf.children_of_block(block), inside = children | bit(leaf.parent[lower]);
  // A block seldom splits if both ends keep two neighbours in it.
  const auto is_weak = [&](unsigned x) { return count(leaf.neighbours[x] & inside) <= 2; };
  if (children & leaf.live && (is_weak(place.a) || is_weak(place.b)))
    ask(Lead::ticket, 0, search_hops, leaf.block_image[block]);
}

inline void Scout::ask(Lead::Kind kind, std::uint8_t level, std::uint8_t hops, Index id) {
  const Level& cells = hierarchy_.level(level);
  switch (kind) {
    case Lead::ticket:
      cells.prefetch_image(id);
      break;
    case Lead::link:
      prefetch(&cells.graph().link(id));
      break;
    case Lead::end:
      cells.prefetch_forest(id);
      [[fallthrough]];
    case Lead::neighbour:
      prefetch(&cells.graph().node(id));
      if (hops == 0 && kind == Lead::neighbour) return;
      break;
    case Lead::arcs:
      for (Index i = 0; i < std::min<Index>(cells.graph().node(id).degree, most_arcs) + 7; i += 8)
        prefetch(cells.graph().arcs(id).data() + std::min(i, cells.graph().node(id).degree));
      break;
    case Lead::weight:
      cells.forest().prefetch_weight(id);
      break;
    case Lead::tally:
      prefetch(&cells.forest().component(id));
      break;
  }
  if (tail_ - head_ < room) leads_[tail_++ % room] = {kind, level, hops, id};
}

inline void Scout::follow(Lead lead) {
  const Level& cells = hierarchy_.level(lead.level);
  const Patchwork& graph = cells.graph();
  switch (lead.kind) {
    case Lead::ticket:
      if (const Index link = cells.link_at(lead.id); link != none)
        return ask(Lead::link, lead.level, lead.hops, link);
      return ask(Lead::neighbour, lead.level, lead.hops, cells.holder(lead.id));
    case Lead::link:
      for (const Index end : graph.link(lead.id).end) ask(Lead::end, lead.level, lead.hops, end);
      return;
    case Lead::end:
      if (const Index block = graph.node(lead.id).block; block != none) {
        prefetch(&graph.node(block));
        cells.prefetch_forest(block);
      }
      [[fallthrough]];
    case Lead::neighbour:
      if (lead.hops == 0) return;
      if (graph.node(lead.id).spilled) return ask(Lead::arcs, lead.level, lead.hops, lead.id);
      [[fallthrough]];
    case Lead::arcs:
      return fetch_arcs(lead);
    case Lead::weight:
      return ask(Lead::tally, lead.level, 0, cells.forest().component_of(lead.id));
    case Lead::tally:
      if (const Index above = cells.forest().component(lead.id).above; above != none)
        ask(Lead::weight, lead.level + 1, 0, above);
  }
}

inline void Scout::fetch_arcs(Lead lead) {
  const auto arcs = hierarchy_.level(lead.level).graph().arcs(lead.id);
  for (const Patchwork::Arc& arc : arcs.first(std::min<std::size_t>(arcs.size(), most_arcs)))
    ask(Lead::neighbour, lead.level, lead.hops - 1, arc.to);
}

}  // namespace decrema
