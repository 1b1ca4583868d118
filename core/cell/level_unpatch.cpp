// The inverse patch operations: how a level's graph follows a restoration in a child. None needs a
// search.

#include <utility>

#include "cell/level.hpp"

namespace decrema {

Image Level::divide(Port inner) {
  ++patch_changes;
  const Index link = link_at(inner.image), block = graph_.block_of_link(link);
  revoke_link_tickets(link);
  if (link_of(block) != none) {
    const Index round = add_node(Kind::loose, inner.vertex, block);
    divide_block(block, link, round, inner.below);
    return issue_ticket(round);
  }
  const Index round = add_leaf(inner.vertex, block);
  claim(graph_.subdivide(link, round, inner.below, true, true));
  claim(link);
  census_.set_chain(inner.vertex, {});
  numbering_.after_new_node(with_top(block), round);
  return issue_ticket(round);
}

// The link is all of its block. The two that it becomes have the same cuts between them and the
// round node, so nothing changes above.
void Level::divide_block(Index block, Index link, Index round, Index below) {
  const Index child = forest_.tree().first_child(block), lower = add_node(Kind::block, none, none);
  const bool was_flagged = graph_.link(link).flagged(),
             first_is_lower = !graph_.side_of(link, child);
  Index upper_link = link;
  Index lower_link = graph_.subdivide(link, round, below, !first_is_lower, first_is_lower);
  if (first_is_lower) std::swap(upper_link, lower_link);
  claim(upper_link);
  claim(lower_link);
  graph_.edit_node(block).content = upper_link;
  graph_.edit_node(lower).content = lower_link;
  graph_.edit_node(child).block = lower;

  forest_.divide(block, round, lower);
  if (graph_.link(lower_link).flagged()) forest_.flag(lower);
  if (was_flagged && !graph_.link(upper_link).flagged()) forest_.unflag(block);

  if (const Image chain = image(block); chain != none) {
    graph_.edit_node(round).image = graph_.edit_node(lower).image = chain;
    above_->claim_vertex(vertex(round), chain);
    return;
  }
  census_.leave_chain(vertex(round));
  if (above_) gates_.redirect(round, child);
}

// Gives a link without tickets its chain.
void Level::claim(Index link) {
  const Image ticket = issue_link_ticket(link);
  const Cuts cuts =
      children_->claim_chain(graph_.link(link).below[0], graph_.link(link).below[1], ticket);
  graph_.edit_link(link).cuts = cuts;
}

Image Level::promote(Image chain) {
  ++patch_changes;
  const Index link = link_at(chain), block = graph_.block_of_link(link);
  revoke_link_tickets(link);
  const Index solid = add_node(Kind::solid, none, block);
  graph_.subdivide(link, solid, none, true, true);
  if (link_of(block) != none) numbering_.drop(block);
  graph_.edit_node(block).content = none;
  numbering_.after_new_node(with_top(block), solid);
  return issue_ticket(solid);
}

Image Level::add_port(Image solid, Port port) {
  ++patch_changes;
  const Image round = make_port(holder(solid), port);
  numbering_.after_new_node(with_top(graph_.node(holder(solid)).block), holder(round));
  return round;
}

Level::Fusion Level::fuse(Image first, Image second, Image joint) {
  ++patch_changes;
  if (graph_.node(holder(first)).degree < graph_.node(holder(second)).degree)
    std::swap(first, second);
  const Index kept = holder(first), gone = holder(second), round = holder(joint);
  if (graph_.node(kept).block != graph_.node(gone).block) {
    path_ = {graph_.node(kept).block, round, graph_.node(gone).block};
    fuse_path();
  }
  const auto other_port = [&](Index solid) {
    const auto spokes = graph_.arcs(solid);
    return spokes[spokes[0].to == round].to;
  };
  const Index u = other_port(kept), v = other_port(gone);

  journal_.work += graph_.node(gone).degree;
  while (graph_.node(gone).degree > 0) {
    const Patchwork::Arc spoke = graph_.arcs(gone).back();
    spoke.to == round ? graph_.erase(spoke.link)
                      : graph_.move_end(spoke.link, kept, graph_.node(kept).block);
  }
  revoke_ticket(gone);
  release(gone);
  numbering_.after_joining(with_top(graph_.node(kept).block), u, v);
  if (graph_.node(round).kind == Kind::pinned || graph_.node(round).degree > 1)
    return {first, true};
  graph_.erase(graph_.arcs(round)[0].link);
  revoke_ticket(round);
  remove_leaf(round);
  return {first, false};
}

void Level::insert(Port from, Port to) {
  ++patch_changes;
  const Index link = graph_.new_link(
      {.end = {holder(from.image), holder(to.image)}, .below = {from.below, to.below}});
  claim(link);
  connect(link);
}

Index Level::insert_edge(Index from, Index to, Index edge) {
  ++patch_changes;
  const Index link =
      graph_.new_link({.end = {from, to}, .below = {edge, edge}, .cuts = {.bridges = 1}});
  connect(link);
  return link;
}

}  // namespace decrema
