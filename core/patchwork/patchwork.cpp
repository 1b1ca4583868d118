#include "patchwork/patchwork.hpp"

#include <utility>

namespace decrema {

Index Patchwork::add_node(Kind kind, Index content, Index block) {
  Node fresh;
  fresh.kind = kind;
  fresh.content = content;
  fresh.block = block;
  const Index x = spare_[0].node;
  if (x == none) return nodes_.push(fresh);
  spare_.edit(0).node = node(x).ticket;
  nodes_.edit(x) = fresh;
  return x;
}

void Patchwork::release(Index x) {
  Node& gone = nodes_.edit(x);
  gone.kind = Kind::block;
  gone.ticket = std::exchange(spare_.edit(0).node, x);
  if (observer_) observer_->released(x);
}

void Patchwork::release_link(Index id) {
  links_.edit(id).ticket = std::exchange(spare_.edit(0).link, id);
}

void Patchwork::reserve(Index nodes, Index links) {
  nodes_.reserve(nodes);
  links_.reserve(links);
}

void Patchwork::lay_out() {
  for (Index id = 0; id < num_links(); ++id) {
    Link& held = links_.unlogged(id);
    for (const int side : {0, 1}) held.position[side] = nodes_.unlogged(held.end[side]).degree++;
  }
  Index total = 0;
  for (Index x = 0; x < num_nodes(); ++x) {
    Node& at = nodes_.unlogged(x);
    if (at.degree <= Node::room) continue;
    at.spilled = true;
    at.spill = {total, at.degree + 1};
    total += at.spill.capacity;
  }
  arcs_.reserve(std::size_t{total} * 2);
  arcs_.extend(total);
  for (Index id = 0; id < num_links(); ++id) {
    const Link& held = link(id);
    for (const int side : {0, 1})
      edit_arc(held.end[side], held.position[side]) = {held.end[!side], id, side == 1};
  }
}

void Patchwork::sort_arcs(std::span<const Index> parent) {
  for (Index x = 0; x < num_nodes(); ++x) {
    Node& at = nodes_.unlogged(x);
    if (at.block == none) continue;
    for (Index position = 0; position < at.degree; ++position) {
      const Index to = first_arc(at)[position].to;
      if (node(to).block == at.block || to == parent[at.block]) swap_arcs(x, position, at.inner++);
    }
  }
}

void Patchwork::add_spoke(Index round, Index solid, Index below) {
  Index id = spare_[0].link;
  if (id == none)
    id = links_.extend(1);
  else
    spare_.edit(0).link = link(id).ticket;
  links_.edit(id) = {.end = {round, solid}, .below = {below, none}};
  attach(id, 0, node(round).block == node(solid).block);
  attach(id, 1, true);
  if (observer_) observer_->added(id);
}

void Patchwork::move_spoke(Index round, Index from, Index to) {
  const bool from_round = node(round).degree < node(from).degree;
  const Arc* arc = first_arc(node(from_round ? round : from));
  while (arc->to != (from_round ? from : round)) ++arc;
  const Index id = arc->link;
  if (observer_) observer_->removing(id);
  detach(id, 1);
  links_.edit(id).end[1] = to;
  attach(id, 1, true);
  edit_arc(round, link(id).position[0]).to = to;
  if (observer_) observer_->added(id);
}

void Patchwork::erase(Index id) {
  if (observer_) observer_->removing(id);
  detach(id, 0);
  detach(id, 1);
  release_link(id);
}

void Patchwork::splice(Index kept, Index middle, Index gone) {
  if (observer_) {
    observer_->removing(kept);
    observer_->removing(gone);
  }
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
  if (observer_) observer_->added(kept);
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

void Patchwork::spill(Node& at, Index capacity) {
  const Index begin = arcs_.extend(capacity);
  std::copy_n(first_arc(at), at.degree, &arcs_.unlogged(begin));
  at.spilled = true;
  at.spill = {begin, capacity};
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

void Patchwork::attach(Index id, int side, bool inner) {
  const Index x = link(id).end[side];
  Node& at = nodes_.edit(x);
  if (at.degree == (at.spilled ? at.spill.capacity : Node::room)) spill(at, 2 * at.degree);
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
    DECREMA_CHECK(!is_solid(x) || (at.inner == at.degree && at.degree != 1));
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
