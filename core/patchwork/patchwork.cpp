#include "patchwork/patchwork.hpp"

#include <bit>
#include <utility>

namespace decrema {

Index Patchwork::add_node(Kind kind, Index content, Index block) {
  Node fresh;
  fresh.kind = kind;
  fresh.content = content;
  fresh.block = block;
  return nodes_.take(fresh);
}

void Patchwork::prefetch_arcs(Index x) const {
  constexpr std::size_t arcs_in_a_line = 8, most_arcs = 32;
  const auto all = arcs(x);
  if (node(x).spilled) {
    for (std::size_t i = 0; i < std::min(all.size(), most_arcs); i += arcs_in_a_line)
      prefetch(&all[i]);
    return;
  }
  for (const Arc& arc : all) prefetch_arc(arc);
}

void Patchwork::prefetch_own_arcs(Index id) const {
  for (const int side : {0, 1}) {
    const Node& at = node(link(id).end[side]);
    for (const Index position :
         {link(id).position[side], std::max(at.inner, 1u) - 1, at.degree - 1})
      prefetch(first_arc(at) + position);
  }
}

void Patchwork::prefetch_last_links(Index x) const {
  const Node& at = node(x);
  for (const Index position : {std::max(at.inner, 1u) - 1, at.degree - 1})
    prefetch(&link(first_arc(at)[position].link));
}

void Patchwork::make_block(Index x) {
  Node& gone = nodes_.edit(x);
  gone.kind = Kind::block;
  release_run(gone);
  gone.spilled = false;
}

void Patchwork::release_link(Index id) {
  links_.edit(id).position[0] = none;
  links_.give_back(id);
  links_.announce(id);
}

void Patchwork::reserve(Index nodes, Index links) {
  nodes_.reserve(nodes);
  links_.reserve(links);
}

void Patchwork::lay_out(CellStart begin, CellStart end) {
  for (Index id = begin.link; id < end.link; ++id) {
    Link& held = links_.unlogged(id);
    for (const int side : {0, 1}) held.position[side] = nodes_.unlogged(held.end[side]).degree++;
  }
  Index total = arcs_.size();
  for (Index x = begin.node; x < end.node; ++x) {
    Node& at = nodes_.unlogged(x);
    if (at.degree <= Node::room) continue;
    at.spilled = true;
    at.spill = {total, at.degree + 1};
    total += at.spill.capacity;
  }
  if (begin.node == 0) arcs_.reserve(std::size_t{total} * 2);
  arcs_.extend(total - arcs_.size());
  for (Index id = begin.link; id < end.link; ++id) {
    const Link& held = link(id);
    for (const int side : {0, 1})
      edit_arc(held.end[side], held.position[side]) = {held.end[!side], id, side == 1};
  }
}

void Patchwork::sort_arcs(Index round, Index top) {
  Node& at = nodes_.edit(round);
  at.inner = 0;
  for (Index position = 0; position < at.degree; ++position) {
    const Index to = first_arc(at)[position].to;
    if (to == top || node(to).block == at.block) swap_arcs(round, position, at.inner++);
  }
}

void Patchwork::attach(Index id, Index block) {
  for (const int side : {0, 1}) attach_end(id, side, node(link(id).end[side]).block == block);
  links_.announce(id);
}

Index Patchwork::spoke_between(Index round, Index solid) const {
  const bool from_round = node(round).degree < node(solid).degree;
  const Arc* arc = first_arc(node(from_round ? round : solid));
  while (arc->to != (from_round ? solid : round)) ++arc;
  return arc->link;
}

void Patchwork::move_end(Index id, Index to, Index block) {
  detach(id, 1);
  links_.edit(id).end[1] = to;
  attach_end(id, 1, node(to).block == block);
  edit_arc(link(id).end[0], link(id).position[0]).to = to;
  links_.announce(id);
}

void Patchwork::erase(Index id) {
  detach(id, 0);
  detach(id, 1);
  release_link(id);
}

void Patchwork::splice(Index kept, Index middle, Index gone) {
  const int side = side_of(kept, middle), far = !side_of(gone, middle);
  const Link& other = link(gone);
  Link& held = links_.edit(kept);
  held.end[side] = other.end[far];
  held.below[side] = other.below[far];
  held.position[side] = other.position[far];
  for (const int at : {0, 1})
    edit_arc(held.end[at], held.position[at]) = {held.end[!at], kept, at == 1};
  Node& emptied = nodes_.edit(middle);
  emptied.inner = emptied.degree = 0;
  release_link(gone);
  links_.announce(kept);
}

Index Patchwork::subdivide(Index id, Index middle, Index below, bool first_is_inner,
                           bool second_is_inner) {
  const Link whole = link(id);
  const Index second = new_link({.end = {whole.end[1], middle}, .below = {whole.below[1], below}});
  Link& first = links_.edit(id);
  first.end[1] = middle;
  first.below[1] = below;
  edit_arc(whole.end[0], whole.position[0]).to = middle;
  put(whole.end[1], whole.position[1], {middle, second, false});
  attach_end(id, 1, first_is_inner);
  attach_end(second, 1, second_is_inner);
  links_.announce(id);
  links_.announce(second);
  return second;
}

void Patchwork::split_block(Index piece, std::span<const Index> members, Index cut, Index top) {
  bool takes_top = false;
  Index piece_arcs = 0;
  for (const Index x : members) {
    takes_top |= x == top;
    piece_arcs += node(x).degree;
    if (x != top) nodes_.edit(x).block = piece;
  }
  if (cut == top) return;

  // The cut node's inner arcs are now in two blocks, and those of the upper one stay inner.
  Node& at = nodes_.edit(cut);
  const Index inner = at.inner;
  if (takes_top) at.block = piece;
  if (inner <= piece_arcs) {
    at.inner = 0;
    for (Index position = 0; position < inner; ++position) {
      const Index to = first_arc(at)[position].to;
      if (to == top || node(to).block == at.block) swap_arcs(cut, position, at.inner++);
    }
    return;
  }
  // A hub's arcs are found from the piece.
  if (takes_top) at.inner = 0;
  for (const Index x : members)
    for (const Arc& arc : arcs(x))
      if (arc.to == cut)
        swap_arcs(cut, link(arc.link).position[!arc.side], takes_top ? at.inner++ : --at.inner);
}

void Patchwork::fuse_blocks(Index kept, Index gone, std::span<const Index> members, Index joint) {
  const auto make_inner = [&](Index position) {
    swap_arcs(joint, position, nodes_.edit(joint).inner++);
  };
  const bool gone_is_lower = node(joint).block == kept;
  if (const Node& at = node(joint); at.block == gone) {
    journal_.work += at.degree;
    for (Index position = at.inner; position < at.degree; ++position)
      if (node(first_arc(at)[position].to).block == kept) make_inner(position);
  }
  const auto take = [&](Index x) {
    nodes_.edit(x).block = kept;
    if (!gone_is_lower) return;
    for (const Arc& arc : arcs(x).first(node(x).inner))
      if (arc.to == joint) make_inner(link(arc.link).position[!arc.side]);
  };
  for (const Index x : members) {
    take(x);
    journal_.work += node(x).inner;
    for (const Arc& arc : arcs(x).first(node(x).inner))
      if (is_solid(arc.to) && node(arc.to).block == gone) take(arc.to);
  }
}

void Patchwork::grow_arcs(Node& at) {
  const Index capacity = std::bit_floor(2 * at.degree), kind = std::bit_width(capacity) - 1;
  Index begin = spare_runs_[kind];
  if (begin == none)
    begin = arcs_.extend(capacity);
  else
    spare_runs_.edit(kind) = arcs_[begin].to;
  for (Index i = 0; i < at.degree; ++i) arcs_.edit(begin + i) = first_arc(at)[i];
  release_run(at);
  at.spilled = true;
  at.spill = {begin, capacity};
}

void Patchwork::release_run(const Node& at) {
  if (!at.spilled) return;
  Index& first = spare_runs_.edit(std::bit_width(at.spill.capacity) - 1);
  arcs_.edit(at.spill.begin).to = std::exchange(first, at.spill.begin);
}

void Patchwork::put(Index x, Index position, Arc arc) {
  edit_arc(x, position) = arc;
  links_.edit(arc.link).position[arc.side] = position;
}

void Patchwork::swap_arcs(Index x, Index first, Index second) {
  if (first == second) return;
  const Arc held = arcs(x)[first];
  put(x, first, arcs(x)[second]);
  put(x, second, held);
}

void Patchwork::attach_end(Index id, int side, bool inner) {
  const Index x = link(id).end[side];
  Node& at = nodes_.edit(x);
  if (at.degree == (at.spilled ? at.spill.capacity : Node::room)) grow_arcs(at);
  Index position = at.degree++;
  if (inner) {
    if (position != at.inner) put(x, position, first_arc(at)[at.inner]);
    position = at.inner++;
  }
  put(x, position, {link(id).end[!side], id, side == 1});
}

void Patchwork::detach(Index id, int side) {
  const Index x = link(id).end[side];
  Index hole = link(id).position[side];
  Node& at = nodes_.edit(x);
  if (hole < at.inner) {
    if (hole != --at.inner) put(x, hole, first_arc(at)[at.inner]);
    hole = at.inner;
  }
  if (hole != --at.degree) put(x, hole, first_arc(at)[at.degree]);
}

void Patchwork::check() const {
  for (Index x = 0; x < num_nodes(); ++x) {
    const Node& at = node(x);
    DECREMA_CHECK(at.mark == 0 && at.inner <= at.degree);
    DECREMA_CHECK(at.degree <= (at.spilled ? at.spill.capacity : Node::room));
    DECREMA_CHECK(!is_solid(x) || (at.inner == at.degree && at.degree > 2));
    for (Index position = 0; position < at.degree; ++position) {
      const Arc arc = arcs(x)[position];
      const Link& held = link(arc.link);
      const int side = arc.side;
      DECREMA_CHECK(held.end[side] == x && held.end[!side] == arc.to);
      DECREMA_CHECK(held.position[side] == position);
      DECREMA_CHECK((position < at.inner) == (block_of_link(arc.link) == at.block));
    }
  }
}

}  // namespace decrema
