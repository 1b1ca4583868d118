// How a level's block forest follows its graph, and passes each change on to the level above.

#include "cell/level.hpp"

namespace decrema {

Level::Level(Journal& journal, Census& census, Children* children)
    : journal_(journal),
      census_(census),
      children_(children),
      graph_(journal),
      forest_(journal),
      gates_(journal),
      tickets_(journal),
      numbering_(journal, graph_) {}

bool Level::is_exposed(Index link) const {
  for (const Level* level = this;; level = level->above_) {
    const Patchwork::Node& block = level->graph_.node(level->graph_.block_of_link(link));
    if (block.content == none) return false;
    if (block.image == none) return true;
    link = level->above_->link_at(block.image);
  }
}

void Level::expose_chain(Index from, Index to) {
  for (Index x = forest_.next(from, to); x != to; x = forest_.next(x, to)) expose(x);
}

void Level::expose(Index x) {
  ++journal_.work;
  if (graph_.is_round(x))
    census_.enter_block(vertex(x));
  else if (link_of(x) != none)
    expose_link(link_of(x));
}

void Level::expose_link(Index link) {
  if (children_)
    children_->expose_chain(graph_.link(link).below[0], graph_.link(link).below[1]);
  else
    census_.add_bridges(1);
}

Index Level::add_node(Kind kind, Index content, Index block) {
  const Index x = graph_.add_node(kind, content, kind == Kind::block ? none : block);
  if (x == forest_.num_nodes()) {
    forest_.add_node();
    if (above_) gates_.add_node();
  }
  if (kind == Kind::solid) return x;
  forest_.adopt(x, block, kind == Kind::loose);
  // The new node is the last child, and a block has another.
  if (above_ && kind == Kind::loose && image(block) == none)
    gates_.redirect(x, forest_.tree().first_child(block));
  return x;
}

// A node that shares a gate stays in that list for good, so its number cannot be used again.
void Level::release(Index x) {
  if (!above_ || gates_.is_alone(x)) graph_.release(x);
}

void Level::remove_leaf(Index round) {
  const Index above = graph_.node(round).block;
  const Index block = above != none ? above : forest_.tree().first_child(round);
  if (numbering_.covers(block)) numbering_.lose_round(with_top(block), round);
  forest_.remove_leaf(round);
  release(round);
}

// In a block of more than one square, no round node has a link as its only arc.
Index Level::sole_link(Index block) const {
  const Patchwork::Node& child = graph_.node(forest_.tree().first_child(block));
  const Patchwork::Arc arc = *graph_.first_arc(child);
  return child.inner == 1 && !graph_.is_solid(arc.to) ? arc.link : none;
}

// The link is all of its block.
void Level::cut_block(Index block, Index link) {
  const Index chain = image(block) == none ? none : above_->link_at(image(block));
  Index ends[2] = {};
  if (chain != none) {
    // The rest of the chain now leads nowhere, and hangs from its two ends.
    const bool was_exposed = above_->is_exposed(chain);
    for (const int side : {0, 1}) ends[side] = above_->graph_.link(chain).below[side];
    Index gate = ends[0];
    for (Index x = forest_.next(ends[0], ends[1]); x != ends[1]; x = forest_.next(x, ends[1])) {
      graph_.edit_node(x).image = none;
      if (x == block) {
        gate = ends[1];
        continue;
      }
      if (!was_exposed) expose(x);
      if (!graph_.is_round(x)) hang(x, gate);
    }
  }

  graph_.erase(link);
  for (const Index end : graph_.link(link).end)
    if (graph_.node(end).block == block) graph_.edit_node(end).block = none;
  const auto [anchored, other] = forest_.cut(block);
  release(block);
  if (anchored.anchor == none)
    census_.split_component(anchored.weight + other.weight, other.weight);
  else if (other.anchor == none)
    above_->break_off(anchored.above, other.weight);
  else
    above_->move_weight(anchored.above, other.above, other.weight);

  if (chain == none) return;
  const std::array<bool, 2> left = above_->remove(chain);
  for (const int side : {0, 1})
    if (left[side]) graph_.edit_node(ends[side]).image = none;
}

// The link lies on a cycle of its block.
void Level::break_up(Index block, Index link) {
  const Index u = graph_.link(link).end[0], v = graph_.link(link).end[1];
  // For the census, the link first leaves the block, as if exposed, and only then is removed.
  census_.enter_block(vertex(u));
  census_.enter_block(vertex(v));
  graph_.erase(link);
  std::uint64_t oracle_steps = 0;
  if (!numbering_.after_removal(with_top(block), u, v, pieces_))
    oracle_steps = steps_of([&] { oracle_->after_removal(block, u, v, pieces_); });

  const auto settle_capacity = [&](Index part) {
    const Index only = sole_link(part);
    if (only != none && lose_capacity(part, only)) expose_link(only);
  };
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const NewBlock piece = split_block(block, pieces_.members(i), pieces_.cut(i));
    if (piece.separates) census_.enter_block(vertex(pieces_.cut(i)));
    settle_capacity(piece.block);
  }
  settle_capacity(block);
  offer_to_numbering(block, oracle_steps);
}

void Level::offer_to_numbering(Index block, std::uint64_t oracle_steps) {
  if (oracle_steps > 0 && link_of(block) == none)
    numbering_.after_oracle(with_top(block), forest_.tree().first_child(block), oracle_steps);
}

Level::NewBlock Level::split_block(Index block, std::span<const Index> members, Index cut) {
  const Index piece = add_node(Kind::block, none, block), top = forest_.tree().parent(block);
  const bool is_live = image(block) != none;
  bool takes_top = false;
  moved_.clear();
  ports_.clear();
  for (const Index x : members) {
    if (graph_.is_solid(x)) continue;
    if (x == top)
      takes_top = true;
    else
      moved_.push_back(x);
    if (is_live && image(x) != none) ports_.push_back(image(x));
  }
  if (takes_top && numbering_.covers(block)) numbering_.make_top(block, cut);
  graph_.split_block(piece, members, cut, top);
  forest_.split(block, piece, cut, moved_, takes_top);
  if (!is_live) return {piece, true};
  if (ports_.empty()) {
    hang(piece, cut);
    return {piece, true};
  }

  const Split images = above_->split(image(block), ports_, {image(cut), vertex(cut), cut});
  graph_.edit_node(piece).image = images.piece;
  graph_.edit_node(block).image = images.rest;
  graph_.edit_node(cut).image = images.cut;
  if (images.rest == none) hang(block, cut);
  return {piece, images.separates};
}

// The block is now that one link. Returns whether the link is exposed.
bool Level::lose_capacity(Index block, Index link) {
  const bool flagged = graph_.link(link).flagged;
  graph_.edit_node(block).content = link;
  if (flagged) forest_.flag(block);
  return image(block) == none || above_->demote(image(block), flagged);
}

// The two blocks at the round node have become `link`. If they are live, they were in one chain
// already, so the patch stays as it is.
void Level::merge_blocks(Index round, Index link) {
  const auto [block, second, third] = forest_.merge(round, graph_.link(link).flagged);
  release(second);
  release(third);
  graph_.edit_node(block).kind = Kind::block;
  graph_.edit_node(block).content = link;
  for (const Index end : graph_.link(link).end)
    if (forest_.tree().parent(end) == block) graph_.edit_node(end).block = block;
}

// The block is no longer live, and its way to the boundary is through `gate`.
void Level::hang(Index block, Index gate) {
  forest_.for_neighbours(block, [&](Index round) { gates_.redirect(round, gate); });
}

}  // namespace decrema
