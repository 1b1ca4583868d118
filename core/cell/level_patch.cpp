// The patch operations: how a level's graph follows a removal in a child.

#include <utility>

#include "cell/level.hpp"

namespace decrema {

std::array<bool, 2> Level::remove(Index link) {
  ++patch_changes;
  const Index u = graph_.link(link).end[0], v = graph_.link(link).end[1];
  const Index block = graph_.block_of_link(link);
  revoke_link_tickets(link);
  if (link_of(block) == none)
    break_up(block, link);
  else
    cut_block(block, link);
  return {settle_end(u), settle_end(v)};
}

Level::Split Level::split(Image block, std::span<const Image> ports, Port cut) {
  const Index solid = holder(block);
  const std::size_t degree = solid & link_bit ? 2 : graph_.node(solid).degree;
  const std::size_t other_ports = degree - ports.size() - (cut.image != none);
  if (other_ports == 0) {
    count_block(cut.vertex, 1);
    return {block, none, cut.image};
  }
  if (degree == 2) {
    enter_chain(cut.vertex, {block, index_});
    return {block, block, block};
  }

  for (const Patchwork::Arc& arc : graph_.arcs(solid).first(std::min<std::size_t>(degree, 16)))
    graph_.prefetch_arc(arc);
  const bool complement = other_ports < ports.size();
  list_smaller_side(solid, ports, cut.image == none ? none : holder(cut.image), complement);
  Split result = [&] {
    const Patchwork::Node& outer = graph_.node(side_[0]);
    if (cut.image == none && side_.size() == 1 && outer.kind == Kind::loose && outer.degree == 2) {
      const auto arcs = graph_.arcs(side_[0]);
      const Patchwork::Arc partner = arcs[arcs[0].to == solid];
      if (!graph_.is_solid(partner.to)) return rename(block, side_[0], partner.link, cut);
    }
    if (side_.size() == 1 && !numbering_.covers(graph_.node(solid).block))
      return split_off_link(block, solid, cut);
    return split_solid(block, solid, cut);
  }();
  if (complement) std::swap(result.piece, result.rest);
  return result;
}

// After a round node has lost a link. Returns whether it leaves the patch.
bool Level::settle_end(Index round) {
  const Patchwork::Node& node = graph_.node(round);
  if (node.kind != Kind::loose) return false;
  if (node.degree > 1) {
    merge_if_possible(round);
    return false;
  }
  // Its last square is a solid, or it would have been merged before.
  const Patchwork::Arc spoke = graph_.arcs(round)[0];
  graph_.erase(spoke.link);
  revoke_ticket(round);
  remove_leaf(round);
  settle_solid(spoke.to);
  return true;
}

// A solid that is down to two neighbours becomes a link.
void Level::settle_solid(Index solid) {
  if (graph_.node(solid).degree != 2) return;
  ++patch_changes;
  const Patchwork::Arc first = graph_.arcs(solid)[0], second = graph_.arcs(solid)[1];
  const Index block = graph_.node(solid).block;
  graph_.splice(first.link, solid, second.link);
  hand_ticket(graph_.node(solid).ticket, first.link);
  release(solid);
  if (sole_link(block) != none) lose_capacity(block, first.link);
  merge_if_possible(first.to);
  merge_if_possible(second.to);
}

void Level::merge_if_possible(Index round) {
  const Patchwork::Node& node = graph_.node(round);
  if (node.kind != Kind::loose || node.degree != 2) return;
  const Patchwork::Arc first = graph_.arcs(round)[0], second = graph_.arcs(round)[1];
  if (graph_.is_solid(first.to) || graph_.is_solid(second.to)) return;

  ++patch_changes;
  Index kept = first.link, gone = second.link;
  if (graph_.link(kept).tickets < graph_.link(gone).tickets) std::swap(kept, gone);
  journal_.work += graph_.link(gone).tickets;
  for (Index ticket = graph_.link(gone).ticket; ticket != none;)
    hand_ticket(std::exchange(ticket, tickets_[ticket].next), kept);
  hand_ticket(node.ticket, kept);

  // A cut node is counted already, by the census or by the chain above that has both links.
  const bool is_cut_node = link_of(graph_.block_of_link(kept)) != none;
  if (is_cut_node && graph_.link(kept).flagged() != graph_.link(gone).flagged())
    forest_.flag(graph_.block_of_link(graph_.link(kept).flagged() ? gone : kept));
  const Census::Chain chain{ticket_bit | node.ticket, index_};
  Cuts& cuts = graph_.edit_link(kept).cuts;
  cuts += graph_.link(gone).cuts;
  cuts.points += is_cut_node ? census_.join_chain(vertex(round), chain)
                             : census_.set_chain(vertex(round), chain);

  graph_.splice(kept, round, gone);
  if (is_cut_node)
    merge_blocks(round, kept);
  else
    remove_leaf(round);
}

// Fills side_ with the round nodes of `ports`, or with the solid's others apart from `cut`.
void Level::list_smaller_side(Index solid, std::span<const Image> ports, Index cut,
                              bool complement) {
  side_.clear();
  journal_.work += ports.size();
  if (!complement) {
    for (const Image round : ports) side_.push_back(holder(round));
    return;
  }
  for (const Image round : ports) graph_.mark(holder(round)) = 1;
  for (const Patchwork::Arc& arc : graph_.arcs(solid))
    if (std::exchange(graph_.mark(arc.to), 0) == 0 && arc.to != cut) side_.push_back(arc.to);
}

// The thin piece and its outer round node join the chain beyond, and the cut node takes that round
// node's place. No shape changes, here or above.
Level::Split Level::rename(Image block, Index round, Index link, Port cut) {
  ++journal_.work;
  const Index outer = vertex(round);
  const Image chain = ticket_bit | graph_.node(round).ticket;
  hand_ticket(graph_.node(round).ticket, link);
  if (const Census::Chain above = census_.vertex(outer).chain) {
    leave_chain(outer);
    enter_chain(cut.vertex, above);
  } else if (is_exposed(link)) {
    count_block(outer, minus_one);
    count_block(cut.vertex, 1);
  }
  enter_chain(outer, {chain, index_});

  for (const Patchwork::Arc& arc : graph_.arcs(round))
    graph_.edit_link(arc.link).below[arc.side] = cut.below;
  const Image renamed = issue_ticket(round);
  for (Level* level = this;; level = level->above_) {
    level->graph_.edit_node(round).content = cut.vertex;
    const Image above = level->image(round);
    if (above == none || level->above_->link_at(above) != none) break;
    round = level->above_->holder(above);
  }
  return {chain, block, renamed};
}

// Returns the image of the cut node, which is a neighbour of the solid from now on.
Image Level::make_port(Index solid, Port cut) {
  if (cut.image != none) return cut.image;
  const Index round = add_leaf(cut.vertex, graph_.node(solid).block);
  graph_.add_spoke(round, solid, cut.below);
  return issue_ticket(round);
}

// What `split_solid` would come to for the one round node in side_: its spoke becomes a link.
Level::Split Level::split_off_link(Image image, Index solid, Port cut) {
  ++patch_changes;
  const Index block = graph_.node(solid).block, outer = side_[0];
  const Image cut_image = make_port(solid, cut);
  const Index shared = holder(cut_image), link = graph_.spoke_between(outer, solid);
  graph_.move_end(link, shared, block);
  graph_.edit_link(link).below[1] = cut.below;
  const Split result{issue_link_ticket(link), image, cut_image};

  oracle_->after_split(block, outer, solid, shared, pieces_);
  const std::uint64_t oracle_steps = oracle_->latest_cost();
  if (pieces_.size() > 0) {
    split_block(block, pieces_.members(0), shared);
    if (const Index part = graph_.block_of_link(link); sole_link(part) != none)
      lose_capacity(part, link);
  }
  offer_to_numbering(block, oracle_steps);
  merge_if_possible(outer);
  settle_solid(solid);
  return result;
}

// The new solid takes the round nodes in side_.
Level::Split Level::split_solid(Image image, Index solid, Port cut) {
  ++patch_changes;
  const Index block = graph_.node(solid).block;
  const Index second = add_node(Kind::solid, none, block);
  const Split result{issue_ticket(second), image, make_port(solid, cut)};
  const Index shared = holder(result.cut);
  graph_.add_spoke(shared, second, cut.below);
  for (const Index round : side_)
    graph_.move_end(graph_.spoke_between(round, solid), second, block);

  std::uint64_t oracle_steps = 0;
  if (!numbering_.after_split(with_top(block), second, solid, shared, cut.image == none, pieces_)) {
    oracle_->after_split(block, second, solid, shared, pieces_);
    oracle_steps = oracle_->latest_cost();
  }
  if (pieces_.size() > 0) split_block(block, pieces_.members(0), shared);
  offer_to_numbering(block, oracle_steps);
  settle_solid(second);
  settle_solid(solid);
  return result;
}

}  // namespace decrema
