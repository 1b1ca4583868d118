// How a level's block forest follows a removal, and passes each change on to the level above.

#include "cell/level.hpp"

namespace decrema {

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
      ++journal_.work;
      if (graph_.is_round(x)) {
        if (census_.leave_chain(vertex(x)) && !was_exposed) census_.count_point(vertex(x), 1);
        continue;
      }
      if (!was_exposed && link_of(x) != none) count_link(link_of(x), 1);
      hang(x, gate);
    }
  }

  graph_.erase(link);
  for (const Index end : graph_.link(link).end)
    if (graph_.node(end).block == block) graph_.edit_node(end).block = none;
  const auto [anchored, other] = forest_.cut(block);
  release(block);
  const Index first = forest_.component(anchored).above, second = forest_.component(other).above;
  if (first == none)
    census_.split_component(forest_.mass(anchored), forest_.mass(other));
  else if (second == none)
    above_->break_off(first, forest_.mass(other));
  else
    above_->move_mass(first, second, forest_.mass(other));

  if (chain == none) return;
  const std::array<bool, 2> left = above_->remove(chain);
  for (const int side : {0, 1})
    if (left[side]) graph_.edit_node(ends[side]).image = none;
}

// The link lies on a cycle of its block.
void Level::break_up(Index block, Index link) {
  const Index u = graph_.link(link).end[0], v = graph_.link(link).end[1];
  // For the census, the link first leaves the block, as if exposed, and only then is removed.
  count_block(vertex(u), 1);
  count_block(vertex(v), 1);
  graph_.erase(link);
  std::uint64_t oracle_steps = 0;
  if (!numbering_.after_removal(with_top(block), u, v, pieces_)) {
    oracle_->after_removal(block, u, v, pieces_);
    oracle_steps = oracle_->latest_cost();
  }

  const auto settle_capacity = [&](Index part) {
    if (const Index only = sole_link(part); only != none) lose_capacity(part, only);
  };
  for (std::size_t i = 0; i < pieces_.size(); ++i)
    settle_capacity(split_block(block, pieces_.members(i), pieces_.cut(i)));
  settle_capacity(block);
  offer_to_numbering(block, oracle_steps);
}

void Level::offer_to_numbering(Index block, std::uint64_t oracle_steps) {
  if (oracle_steps > 0 && link_of(block) == none)
    numbering_.after_oracle(with_top(block), forest_.tree().first_child(block), oracle_steps);
}

// After an undo, the number may be that of another node, or of none.
void Level::renumber(Index member) noexcept {
  if (member >= graph_.num_nodes() || !graph_.is_round(member) || !is_present(member)) return;
  const Index block = graph_.node(member).block;
  if (block != none && link_of(block) == none && !numbering_.covers(block))
    numbering_.number_again(with_top(block), member);
}

// Returns the block of the members.
Index Level::split_block(Index block, std::span<const Index> members, Index cut) {
  const Index piece = add_node(Kind::block, none), top = forest_.tree().parent(block);
  forest_.adopt(piece, block, false);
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
  if (ports_.empty()) {
    if (is_live) hang(piece, cut);
    count_block(vertex(cut), 1);
    return piece;
  }

  const Split images = above_->split(image(block), ports_, port(cut));
  graph_.edit_node(piece).image = images.piece;
  graph_.edit_node(block).image = images.rest;
  graph_.edit_node(cut).image = images.cut;
  if (images.rest == none) hang(block, cut);
  return piece;
}

// The block is now that one link.
void Level::lose_capacity(Index block, Index link) {
  graph_.edit_node(block).content = link;
  if (graph_.link(link).flagged()) forest_.flag(block);
  count_link_as_block(block, link, 1);
}

// The two blocks at the round node have become `link`. If they are live, they were in one chain
// already, so the patch stays as it is.
void Level::merge_blocks(Index round, Index link) {
  const auto [block, second, third] = forest_.merge(round, graph_.link(link).flagged());
  release(second);
  release(third);
  graph_.make_block(block);
  graph_.edit_node(block).content = link;
  for (const Index end : graph_.link(link).end)
    if (forest_.tree().parent(end) == block) graph_.edit_node(end).block = block;
}

// The block is no longer live, and its way to the boundary is through `gate`.
void Level::hang(Index block, Index gate) {
  forest_.for_neighbours(block, [&](Index round) { gates_.redirect(round, gate); });
}

}  // namespace decrema
