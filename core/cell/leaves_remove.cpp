// Removing an edge from a leaf. The rules are those of level_split.cpp, on bit masks.

#include "cell/leaves.hpp"

namespace decrema {
namespace {

// A shortest path from a to b within `inside`, written from b back to a. Returns its length.
unsigned find_path(const Leaf& leaf, Mask inside, unsigned a, unsigned b, std::uint8_t* path) {
  Mask layers[Leaf::capacity];
  layers[0] = bit(a);
  unsigned length = 1;
  for (; !(layers[length - 1] & leaf.neighbours[b]); ++length) {
    inside &= ~layers[length - 1];
    layers[length] = gather(leaf.neighbours, layers[length - 1]) & inside;
  }
  path[0] = static_cast<std::uint8_t>(b);
  for (unsigned i = 1; i <= length; ++i)
    path[i] = static_cast<std::uint8_t>(lowest(leaf.neighbours[path[i - 1]] & layers[length - i]));
  return length;
}

// Makes the lower end of a bridge a root. Leaves `root` stale.
void sever(Leaf& leaf, unsigned lower) {
  leaf.bridges ^= bit(lower);
  leaf.used_blocks ^= bit(leaf.block[lower]);
  leaf.block.set(lower, Leaf::nil);
  leaf.parent.set(lower, Leaf::nil);
}

}  // namespace

void Leaves::remove(Index edge, Place place) {
  Leaf& leaf = leaves_.unlogged(place.holder);
  const unsigned a = place.a, b = place.b, lower = leaf.lower_end(a, b);
  if (take_out(leaf, edge, a, b)) {
    settle_capacity(leaf, leaf.block[lower]);
  } else if (has(leaf.bridges, lower)) {
    remove_bridge(leaf, edge, lower);
    count_block(leaf, a, minus_one);
    count_block(leaf, b, minus_one);
  } else {
    break_up(leaf, place.holder, a, b);
  }
  count_ends(leaf, a, b, minus_one);
}

void Leaves::remove_bridge(Leaf& leaf, Index edge, unsigned lower) {
  save_forest(leaf);
  const unsigned root = leaf.root[lower];
  const Mask tree = leaf.root.equal_to(root), cut_off = leaf.subtree[lower] & tree;
  if (has(leaf.live, lower)) return remove_live_bridge(leaf, edge, lower, tree, cut_off);
  census_.count_bridge(edge, minus_one);
  sever(leaf, lower);
  leaf.root.set_all(cut_off, lower);
  if (has(leaf.boundary, root))
    above_->break_off(leaf.image[root], mass(leaf, cut_off));
  else
    census_.split_component(mass(leaf, tree ^ cut_off), mass(leaf, cut_off));
}

void Leaves::remove_live_bridge(Leaf& leaf, Index edge, unsigned lower, Mask tree, Mask cut_off) {
  const Index chain = above_->link_at(leaf.block_image[leaf.block[lower]]);
  const Patchwork::Link& link = above_->graph().link(chain);
  const unsigned old_root = leaf.root[lower], root = lowest(cut_off & leaf.boundary);
  for (const Index x : {link.end[0], link.end[1], leaf.image[old_root], leaf.image[root]})
    above_->prefetch_row(x);
  above_->prefetch_ticket(link.ticket);
  const Index* ends = link.below;
  const int top_side = has(cut_off, ends[0] % Leaf::capacity);
  const unsigned top = ends[top_side] % Leaf::capacity, bottom = ends[!top_side] % Leaf::capacity;

  // The rest of the chain now leads nowhere, and hangs from its two ends.
  Mask inner = 0;
  unsigned highest = bottom;
  while (leaf.parent[highest] != top) inner |= bit(highest = leaf.parent[highest]);
  for (Mask rest = inner; rest;) census_.prefetch_vertex(leaf.vertex[take_lowest(rest)]);
  for (const Index end : link.end) above_->prefetch_around(end);
  const bool was_exposed = above_->is_exposed(chain);
  if (was_exposed)
    census_.count_bridge(edge, minus_one);
  else
    count_bridges(leaf, (inner | bit(bottom)) & leaf.bridges & ~bit(lower), 1);
  for (Mask rest = inner; rest;)
    if (const Index v = leaf.vertex[take_lowest(rest)]; census_.leave_chain(v) && !was_exposed)
      census_.count_point(v, 1);
  make_dead(leaf, inner);
  const Mask below_top = gather(leaf.subtree, leaf.children_of_block(leaf.block[highest]));
  leaf.gate.set_all(below_top & tree & ~cut_off, top);
  leaf.gate.set_all(cut_off & ~leaf.subtree[bottom], bottom);

  sever(leaf, lower);
  if (root != lower) leaves_.edit_part(leaf.subtree);
  journal_.work += leaf.root_at(root, cut_off) + count(inner);
  leaf.root.set_all(cut_off, root);

  above_->move_mass(leaf.image[old_root], leaf.image[root], mass(leaf, cut_off & ~leaf.boundary));
  const std::array<bool, 2> left = above_->remove(chain);
  make_dead(leaf, Mask{left[top_side]} << top | Mask{left[!top_side]} << bottom);
}

// The block of the edge a-b becomes a chain of blocks from a to b.
void Leaves::break_up(Leaf& leaf, Index id, unsigned a, unsigned b) {
  const unsigned lower = leaf.lower_end(a, b);
  unsigned block = leaf.block[lower];
  Mask inside = leaf.children_of_block(block) | bit(leaf.parent[lower]);
  if (inside & ~bit(leaf.parent[lower]) & leaf.live) {
    above_->prefetch_image(leaf.block_image[block]);
    for (Mask rest = inside & leaf.live; rest;)
      above_->prefetch_image(leaf.image[take_lowest(rest)]);
  }
  const auto split_off = [&](Mask piece, unsigned cut) {
    block = split_block(leaf, id, block, inside, piece, cut);
    inside &= ~piece;
  };
  // Most pieces are single edges at the ends.
  const auto peel = [&](unsigned& end, unsigned other) {
    for (Mask next; at_most_one(next = leaf.neighbours[end] & inside) && next != bit(other);) {
      split_off(bit(end), lowest(next));
      end = lowest(next);
    }
  };
  peel(a, b);
  peel(b, a);

  if (!has(leaf.neighbours[a], b) &&
      at_most_one(leaf.neighbours[a] & leaf.neighbours[b] & inside)) {
    // A flood from a, which passes a vertex of the path only when it has found a way around it.
    std::uint8_t path[Leaf::capacity];
    unsigned next = find_path(leaf, inside, a, b, path) - 1;
    Mask ahead = 0, seen = bit(a), front = seen, touched = 0;
    for (unsigned i = 0; i <= next; ++i) ahead |= bit(path[i]);
    while (true) {
      journal_.work += count(front);
      touched |= gather(leaf.neighbours, front) & inside;
      if (has(touched, b)) break;
      front = touched & ~seen & ~ahead;
      if (!front) {
        // Either it has touched the path beyond the next vertex, or that is a cut node.
        front = bit(path[next--]);
        ahead ^= front;
        if (!(touched & ahead)) split_off(seen & inside, lowest(front));
      }
      seen |= front;
    }
  }
  if (count(inside) == 2) settle_capacity(leaf, block);
}

// `cut` separates `piece` from the others of `inside`, the block's vertices. Returns their block.
unsigned Leaves::split_block(Leaf& leaf, Index id, unsigned block, Mask inside, Mask piece,
                             unsigned cut) {
  // The side with the block's parent keeps the block. The other gets a new one, below the cut.
  const Mask top = inside & ~leaf.children_of_block(block), others = inside & ~bit(cut);
  const bool piece_is_upper = piece & top;
  const Mask lower = piece_is_upper ? others & ~piece : piece, upper = others & ~lower;
  const unsigned fresh = lowest(~leaf.used_blocks);
  if (inside & ~top & leaf.live) census_.prefetch_vertex(leaf.vertex[cut]);
  const Mask below = gather(leaf.subtree, lower);
  journal_.work += count(lower);
  save_forest(leaf);
  leaf.used_blocks |= bit(fresh);
  leaf.block.set_all(lower, fresh);
  leaf.parent.set_all(lower, cut);
  leaves_.edit_part(leaf.subtree[cut]) |= below;

  bool in_patch = false;
  if (inside & ~top & leaf.live) {
    if (!(lower & leaf.live)) {
      leaf.gate.set_all(below & leaf.tree_of(cut), cut);
    } else if (!(upper & leaf.live)) {
      leaves_.edit_part(leaf.block_image[fresh]) = leaf.block_image[block];
      leaf.gate.set_all(gather(leaf.subtree, upper) & leaf.tree_of(cut), cut);
    } else {
      Image ports[Leaf::capacity];
      std::size_t num_ports = 0;
      for (Mask rest = lower & leaf.live; rest;) ports[num_ports++] = leaf.image[take_lowest(rest)];
      const Level::Port at_cut = port(leaf, id, cut);
      make_live(leaf, bit(cut));
      const Level::Split images =
          above_->split(leaf.block_image[block], {ports, num_ports}, at_cut);
      leaves_.edit_part(leaf.block_image[fresh]) = images.piece;
      leaves_.edit_part(leaf.block_image[block]) = images.rest;
      leaves_.edit_part(leaf.image[cut]) = images.cut;
      in_patch = true;
    }
  }
  if (!in_patch) count_block(leaf, cut, 1);
  if (at_most_one(piece)) settle_capacity(leaf, piece_is_upper ? block : fresh);
  return piece_is_upper ? fresh : block;
}

// Finds out whether the block is down to one edge.
void Leaves::settle_capacity(Leaf& leaf, unsigned block) {
  const Mask children = leaf.children_of_block(block);
  if (!at_most_one(children)) return;
  const unsigned lower = lowest(children);
  if (are_doubled(leaf, lower, leaf.parent[lower])) return;
  save_forest(leaf);
  leaf.bridges |= children;
  leaf.two_edge_top.set_all(
      leaf.subtree[lower] & leaf.two_edge_top.equal_to(leaf.two_edge_top[lower]), lower);
  count_bridge(leaf, lower, 1);
}

}  // namespace decrema
