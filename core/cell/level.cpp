// The numbers of a level's nodes and tickets. Each is used again once it is free.

#include "cell/level.hpp"

namespace decrema {

Level::Level(Journal& journal, Census& census, Children* children, int index)
    : journal_(journal),
      census_(census),
      children_(children),
      index_(index),
      graph_(journal),
      forest_(journal, census.weights, graph_.rows()),
      gates_(journal, graph_.rows()),
      tickets_(journal),
      numbering_(journal, graph_) {}

// The caller gives it its place in the block forest.
Index Level::add_node(Kind kind, Index content, Index block) {
  const Index x = graph_.add_node(kind, content, block);
  if (x == forest_.num_nodes()) {
    forest_.add_node();
    gates_.add_node();
  }
  return x;
}

// A loose node, as yet without arcs, in a solid block.
Index Level::add_leaf(Index vertex_id, Index block) {
  const Index round = add_node(Kind::loose, vertex_id, block);
  forest_.adopt(round, block, true);
  // The new node is the last child, and a block has another.
  if (above_ && image(block) == none) gates_.redirect(round, forest_.tree().first_child(block));
  return round;
}

void Level::release(Index x) {
  if (above_) gates_.separate(x);
  graph_.release(x);
}

void Level::remove_leaf(Index round) {
  const Index above = graph_.node(round).block;
  const Index block = above != none ? above : forest_.tree().first_child(round);
  if (numbering_.covers(block)) numbering_.lose_round(with_top(block), round);
  forest_.remove_leaf(round);
  release(round);
}

Image Level::issue_ticket(Index node) {
  return ticket_bit | (graph_.edit_node(node).ticket = tickets_.take({node, none}));
}

Image Level::issue_link_ticket(Index link) {
  const Index ticket = tickets_.take({});
  hand_ticket(ticket, link);
  return ticket_bit | ticket;
}

void Level::hand_ticket(Index ticket, Index link) {
  Patchwork::Link& held = graph_.edit_link(link);
  tickets_.edit(ticket) = {link | link_bit, held.ticket};
  held.ticket = ticket;
  ++held.tickets;
}

void Level::revoke_link_tickets(Index link) {
  Patchwork::Link& held = graph_.edit_link(link);
  for (; held.tickets > 0; --held.tickets, held.ticket = tickets_[held.ticket].next)
    tickets_.give_back(held.ticket);
}

// In a block of more than one square, no round node has a link as its only arc.
Index Level::sole_link(Index block) const {
  const Patchwork::Node& child = graph_.node(forest_.tree().first_child(block));
  const Patchwork::Arc arc = *graph_.first_arc(child);
  return child.inner == 1 && !graph_.is_solid(arc.to) ? arc.link : none;
}

}  // namespace decrema
