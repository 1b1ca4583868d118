// How a level's block forest follows a new link, and passes each change on to the level above.

#include <utility>

#include "cell/level.hpp"

namespace decrema {

// The census has the link as exposed, and as a block at each of its ends.
void Level::connect(Index link) {
  const Index u = graph_.link(link).end[0], v = graph_.link(link).end[1];
  Index block = graph_.node(u).block;
  if (block == none || block != graph_.node(v).block || link_of(block) != none) {
    if (forest_.component_of(u) != forest_.component_of(v)) return join_trees(link);
    list_path(u, v);
    block = fuse_path();
  }
  graph_.attach(link, block);
  numbering_.after_joining(with_top(block), u, v);
  count_link(link, minus_one);
  count_block(vertex(u), minus_one);
  count_block(vertex(v), minus_one);
}

void Level::join_trees(Index link) {
  Index upper = graph_.link(link).end[0], lower = graph_.link(link).end[1];
  const auto tally = [&](Index x) { return forest_.component(forest_.component_of(x)); };
  if (tally(upper).pinned < tally(lower).pinned) std::swap(upper, lower);
  const Index upper_above = tally(upper).above, lower_above = tally(lower).above;
  const Mass upper_mass = forest_.mass(forest_.component_of(upper));
  const Mass lower_mass = forest_.mass(forest_.component_of(lower));

  if (upper_above == none && lower_above == none) {
    census_.join_components(upper_mass, lower_mass);
  } else if (lower_above == none) {
    hang_all(lower, none, upper);
    above_->join_on(upper_above, lower_mass);
  } else if (upper_above == none) {
    hang_all(upper, none, lower);
    above_->join_on(lower_above, upper_mass);
  } else {
    // The way between the two gates becomes a chain.
    const Index from = gates_.of(upper), to = gates_.of(lower);
    bring_into_patch(from);
    bring_into_patch(to);
    link_trees(link, upper, lower);
    list_path(from, to);
    open_gates_on_path();
    above_->insert(port(from), port(to));
    return above_->move_mass(lower_above, upper_above, lower_mass);
  }
  link_trees(link, upper, lower);
}

void Level::link_trees(Index link, Index upper, Index lower) {
  const Index block = add_node(Kind::block, link, none);
  const Forest& tree = forest_.tree();
  // Parents change along the way from `lower` to its root.
  path_.clear();
  for (Index x = lower; x != none; x = tree.parent(x)) path_.push_back(x);
  forest_.link(upper, block, lower, graph_.link(link).flagged());
  for (std::size_t i = 0; i < path_.size(); ++i) {
    if (i % 2 == 0)
      graph_.edit_node(path_[i]).block = tree.parent(path_[i]);
    else
      numbering_.drop(path_[i]);
  }
  graph_.edit_node(lower).inner = 0;
  for (std::size_t i = 2; i < path_.size(); i += 2) {
    journal_.work += graph_.node(path_[i]).degree;
    graph_.sort_arcs(path_[i], path_[i - 2]);
  }
  graph_.attach(link, block);
}

// Fills path_ with what lies strictly between two round nodes.
void Level::list_path(Index from, Index to) {
  path_.clear();
  for (Index x = forest_.next(from, to); x != to; x = forest_.next(x, to)) path_.push_back(x);
  journal_.work += path_.size();
}

// Makes one solid block of path_, and returns it.
Index Level::fuse_path() {
  std::size_t live = 0;
  for (std::size_t i = 0; i < path_.size(); i += 2) {
    gain_capacity(path_[i]);
    live += image(path_[i]) != none;
  }
  if (live > 0 && live <= path_.size() / 2) open_gates_on_path();

  // What leaves the patch as it is goes first, so that no chain is divided more than twice.
  std::size_t last = 0;
  for (std::size_t i = 2; i < path_.size(); i += 2) {
    const Index round = path_[i - 1], block = path_[i];
    if (image(path_[last]) == none || image(block) == none || is_in_chain(round)) {
      path_[last] = fuse_blocks(path_[last], round, block);
    } else {
      path_[++last] = round;
      path_[++last] = block;
    }
  }
  Index block = path_[0];
  for (std::size_t i = 2; i <= last; i += 2) block = fuse_blocks(block, path_[i - 1], path_[i]);
  return block;
}

Index Level::fuse_blocks(Index first, Index round, Index second) {
  Image fused = image(first) != none ? image(first) : image(second);
  if (image(first) == none || image(second) == none) {
    count_block(vertex(round), minus_one);
  } else if (is_in_chain(round)) {
    above_->leave_chain(vertex(round));
    graph_.edit_node(round).image = none;
  } else {
    const Image one = solid_image(first), other = solid_image(second);
    const Fusion fusion = above_->fuse(one, other, image(round));
    fused = fusion.solid;
    if (!fusion.round_stays) graph_.edit_node(round).image = none;
  }
  const auto [kept, gone, moved] = forest_.fuse(first, second, round);
  numbering_.before_fusion(kept, moved, round);
  graph_.fuse_blocks(kept, gone, moved, round);
  release(gone);
  graph_.edit_node(kept).image = fused;
  return kept;
}

void Level::gain_capacity(Index block) {
  const Index link = link_of(block);
  if (link == none) return;
  graph_.edit_node(block).content = none;
  numbering_.drop(block);
  if (graph_.link(link).flagged()) forest_.unflag(block);
  count_link_as_block(block, link, minus_one);
}

// Makes a gate a round node of the patch.
void Level::bring_into_patch(Index gate) {
  Image in_patch = image(gate);
  if (in_patch == none)
    in_patch = above_->add_port(solid_image(live_block_at(gate)), port(gate));
  else if (is_in_chain(gate))
    in_patch = above_->divide(port(gate));
  graph_.edit_node(gate).image = in_patch;
}

// Makes a live, solid block a solid of the patch, if it is part of a link.
Image Level::solid_image(Index block) {
  const Index chain = above_->link_at(image(block));
  if (chain == none) return image(block);
  const Patchwork::Link link = above_->graph_.link(chain);
  for (const Index end : link.below) bring_into_patch(forest_.next(block, end));
  const Image solid = above_->promote(image(block));
  return graph_.edit_node(block).image = solid;
}

// The blocks of path_ are about to be live: each of their neighbours becomes the gate of what hangs
// from it.
void Level::open_gates_on_path() {
  for (std::size_t i = 0; i < path_.size(); i += 2) graph_.mark(path_[i]) = 1;
  for (std::size_t i = 0; i < path_.size(); i += 2) {
    if (image(path_[i]) != none) continue;
    forest_.for_neighbours(path_[i], [&](Index round) {
      if (gates_.of(round) != round) hang_all(round, path_[i], round);
    });
  }
  for (std::size_t i = 0; i < path_.size(); i += 2) graph_.mark(path_[i]) = 0;
}

// Gives the gate of `target` to a round node and to all that lies beyond it, seen from a block and
// short of those that are marked. If `target` is that node, it becomes a gate.
void Level::hang_all(Index round, Index from_block, Index target) {
  for (pending_.assign(1, {round, from_block}); !pending_.empty(); ++journal_.work) {
    const Index x = pending_.back()[0], from = pending_.back()[1];
    pending_.pop_back();
    gates_.separate(x);
    gates_.redirect(x, target);
    forest_.for_neighbours(x, [&](Index block) {
      if (block == from || graph_.node(block).mark != 0) return;
      forest_.for_neighbours(block, [&](Index y) {
        if (y != x) pending_.push_back({y, block});
      });
    });
  }
}

}  // namespace decrema
