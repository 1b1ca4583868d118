// The patch operations: how a level's graph follows a change in the block forest of a child.

#include <utility>

#include "cell/level.hpp"

namespace decrema {

std::array<bool, 2> Level::remove(Index link) {
  ++patch_changes;
  const Index u = graph_.link(link).end[0], v = graph_.link(link).end[1];
  const Index block = graph_.block_of_link(link);
  if (link_of(block) == none)
    break_up(block, link);
  else
    cut_block(block, link);
  return {settle_end(u), settle_end(v)};
}

Level::Split Level::split(Image block, std::span<const Image> ports, CutNode cut) {
  const Index solid = holder(block);
  const std::size_t degree = solid & link_bit ? 2 : graph_.node(solid).degree;
  const std::size_t other_ports = degree - ports.size() - (cut.image != none);
  if (other_ports == 0) return {block, none, cut.image, true};
  if (degree == 2) return {block, block, block, demote(block, false)};

  const bool complement = other_ports < ports.size();
  list_smaller_side(solid, ports, cut.image == none ? none : holder(cut.image), complement);
  Split result = [&] {
    const Patchwork::Node& port = graph_.node(side_[0]);
    if (cut.image == none && side_.size() == 1 && port.kind == Kind::loose && port.degree == 2) {
      const auto arcs = graph_.arcs(side_[0]);
      const Patchwork::Arc partner = arcs[arcs[0].to == solid];
      if (is_thin(partner)) return rename(block, side_[0], partner, cut);
    }
    return split_solid(block, solid, cut);
  }();
  if (complement) std::swap(result.piece, result.rest);
  return result;
}

bool Level::demote(Image block, bool flagged) {
  Index link = link_at(block);
  if (link == none) link = demote_solid(holder(block));
  if (flagged) flag(link);
  return is_exposed(link);
}

void Level::break_off(Index round, Index weight) {
  for (Level* level = this;; level = level->above_) {
    const BlockForest::Component& rest = level->forest_.shed_weight(round, weight);
    if (rest.above == none) return census_.split_component(rest.weight + weight, weight);
    round = rest.above;
  }
}

Image Level::issue_ticket(Index node) {
  return ticket_bit | (graph_.edit_node(node).ticket = tickets_.push({node, none}));
}

void Level::hand_ticket(Index ticket, Index link) {
  Patchwork::Link& held = graph_.edit_link(link);
  tickets_.edit(ticket) = {link | link_bit, held.ticket};
  held.ticket = ticket;
  ++held.tickets;
}

// After a round node has lost a link. Returns whether it leaves the patch.
bool Level::settle_end(Index round) {
  const Patchwork::Node& node = graph_.node(round);
  if (node.kind != Kind::loose) return false;
  if (node.degree > 1) {
    merge_if_possible(round);
    return false;
  }
  // Its last square is a solid that is not thin, or it would have been merged before.
  const Patchwork::Arc spoke = graph_.arcs(round)[0];
  graph_.erase(spoke.link);
  remove_leaf(round);
  merge_around(spoke.to);
  return true;
}

bool Level::is_thin(Patchwork::Arc arc) const {
  return !graph_.is_solid(arc.to) || graph_.node(arc.to).degree == 2;
}

Index Level::as_link(Patchwork::Arc arc) {
  return graph_.is_solid(arc.to) ? demote_solid(arc.to) : arc.link;
}

Index Level::demote_solid(Index solid) {
  ++patch_changes;
  const auto spokes = graph_.arcs(solid);
  const Index link = spokes[0].link, block = graph_.node(solid).block;
  graph_.splice(link, solid, spokes[1].link);
  hand_ticket(graph_.node(solid).ticket, link);
  release(solid);
  if (sole_link(block) != none) lose_capacity(block, link);
  return link;
}

void Level::flag(Index link) {
  if (graph_.link(link).flagged) return;
  ++patch_changes;
  graph_.edit_link(link).flagged = true;
  const Index block = graph_.block_of_link(link);
  if (link_of(block) == none) return;
  forest_.flag(block);
  if (image(block) != none) above_->flag(above_->link_at(image(block)));
}

void Level::merge_if_possible(Index round) {
  const Patchwork::Node& node = graph_.node(round);
  if (node.kind != Kind::loose || node.degree != 2) return;
  const Patchwork::Arc first = graph_.arcs(round)[0], second = graph_.arcs(round)[1];
  if (!is_thin(first) || !is_thin(second)) return;

  ++patch_changes;
  Index kept = as_link(first), gone = as_link(second);
  if (graph_.link(kept).flagged || graph_.link(gone).flagged) {
    flag(kept);
    flag(gone);
  }
  if (graph_.link(kept).tickets < graph_.link(gone).tickets) std::swap(kept, gone);
  journal_.work += graph_.link(gone).tickets;
  for (Index ticket = graph_.link(gone).ticket; ticket != none;)
    hand_ticket(std::exchange(ticket, tickets_[ticket].next), kept);
  hand_ticket(node.ticket, kept);

  const bool is_cut_node = link_of(graph_.block_of_link(kept)) != none;
  graph_.splice(kept, round, gone);
  if (is_cut_node)
    merge_blocks(round, kept);
  else
    remove_leaf(round);
}

void Level::merge_around(Index solid) {
  if (graph_.node(solid).degree != 2) return;
  const Index first = graph_.arcs(solid)[0].to, second = graph_.arcs(solid)[1].to;
  merge_if_possible(first);
  merge_if_possible(second);
}

// Fills side_ with the round nodes of `ports`, or with the solid's others apart from `cut`.
void Level::list_smaller_side(Index solid, std::span<const Image> ports, Index cut,
                              bool complement) {
  side_.clear();
  journal_.work += ports.size();
  if (!complement) {
    for (const Image port : ports) side_.push_back(holder(port));
    return;
  }
  for (const Image port : ports) graph_.mark(holder(port)) = 1;
  for (const Patchwork::Arc& arc : graph_.arcs(solid))
    if (std::exchange(graph_.mark(arc.to), 0) == 0 && arc.to != cut) side_.push_back(arc.to);
}

// The thin piece and its outer round node join the chain beyond, and the cut node takes that round
// node's place. No shape changes, here or above.
Level::Split Level::rename(Image block, Index round, Patchwork::Arc partner, CutNode cut) {
  ++journal_.work;
  const Index link = as_link(partner);
  hand_ticket(graph_.node(round).ticket, link);
  for (const Patchwork::Arc& arc : graph_.arcs(round))
    graph_.edit_link(arc.link).below[arc.side] = cut.below;
  const Image renamed = issue_ticket(round);
  for (Level* level = this;; level = level->above_) {
    level->graph_.edit_node(round).content = cut.vertex;
    const Image above = level->image(round);
    if (above == none || level->above_->link_at(above) != none) break;
    round = level->above_->holder(above);
  }
  return {ticket_bit | graph_.link(link).ticket, block, renamed, is_exposed(link)};
}

// The new solid takes the round nodes in side_.
Level::Split Level::split_solid(Image image, Index solid, CutNode cut) {
  ++patch_changes;
  const Index block = graph_.node(solid).block;
  const Index second = add_node(Kind::solid, none, block);
  Split result{issue_ticket(second), image, cut.image, false};
  if (cut.image == none) {
    const Index round = add_node(Kind::loose, cut.vertex, block);
    result.cut = issue_ticket(round);
    graph_.add_spoke(round, solid, cut.below);
  }
  const Index shared = holder(result.cut);
  graph_.add_spoke(shared, second, cut.below);
  for (const Index port : side_) graph_.move_spoke(port, solid, second);

  std::uint64_t oracle_steps = 0;
  if (!numbering_.after_split(with_top(block), second, solid, shared, cut.image == none, pieces_))
    oracle_steps = steps_of([&] { oracle_->after_split(block, second, solid, shared, pieces_); });
  if (pieces_.size() > 0)
    result.separates = split_block(block, pieces_.members(0), shared).separates;
  offer_to_numbering(block, oracle_steps);
  merge_around(second);
  merge_around(solid);
  return result;
}

}  // namespace decrema
