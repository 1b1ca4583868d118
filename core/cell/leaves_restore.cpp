// Restoring an edge in a leaf. The rules are those of level_join.cpp, on bit masks.

#include "cell/leaves.hpp"

namespace decrema {
namespace {

// Hangs `part`, the tree of `lower`, from `upper` in `tree` by a bridge.
void link(Leaf& leaf, unsigned upper, Mask tree, unsigned lower, Mask part) {
  // Each of the two may still have vertices of the other from before they were parted.
  for (Mask rest = part; rest;) leaf.subtree[take_lowest(rest)] &= part;
  for (Mask rest = tree; rest;) {
    Mask& below = leaf.subtree[take_lowest(rest)];
    below = (below & ~part) | (part & (0 - Mask{has(below, upper)}));
  }
  leaf.root_at(lower, part);
  const unsigned block = lowest(~leaf.used_blocks);
  leaf.used_blocks |= bit(block);
  leaf.bridges |= bit(lower);
  leaf.block.set(lower, block);
  leaf.parent.set(lower, upper);
  leaf.root.set_all(part, leaf.root[upper]);
}

}  // namespace

void Leaves::restore(Index edge, Place place) {
  Leaf& leaf = edit(place.holder);
  const unsigned a = place.a, b = place.b;
  count_ends(leaf, a, b, 1);
  // The cycle first: it names the bridge beside which a parallel edge comes.
  if (leaf.root[a] == leaf.root[b]) {
    close_cycle(leaf, place.holder, a, b);
    return put_in(leaf, edge, a, b);
  }
  put_in(leaf, edge, a, b);
  count_block(leaf, a, 1);
  count_block(leaf, b, 1);
  census_.count_bridge(edge, 1);
  join_trees(leaf, place.holder, a, b);
}

void Leaves::join_trees(Leaf& leaf, Index id, unsigned upper, unsigned lower) {
  Mask tree = leaf.tree_of(upper), part = leaf.tree_of(lower);
  // A root must be on the boundary if it can. Otherwise the smaller tree is turned.
  const bool tree_is_open = tree & leaf.boundary, part_is_open = part & leaf.boundary;
  if (tree_is_open != part_is_open ? part_is_open : count(part) > count(tree)) {
    std::swap(upper, lower);
    std::swap(tree, part);
  }
  const unsigned root = leaf.root[upper], former_root = leaf.root[lower];
  const Mass joining = mass(leaf, part & ~leaf.boundary);
  journal_.work += count(part);

  if (!(part & leaf.boundary)) {
    link(leaf, upper, tree, lower, part);
    leaf.gate.set_all(part, leaf.gate[upper]);
    if (tree & leaf.boundary) return above_->join_on(leaf.image[root], joining);
    return census_.join_components(mass(leaf, tree), joining);
  }
  const unsigned top = leaf.gate[upper], bottom = leaf.gate[lower];
  bring_into_patch(leaf, id, top);
  bring_into_patch(leaf, id, bottom);
  link(leaf, upper, tree, lower, part);
  open_chain(leaf, top, bottom);
  above_->insert(port(leaf, id, top), port(leaf, id, bottom));
  above_->move_mass(leaf.image[former_root], leaf.image[root], joining);
}

// The blocks on the path from a to b become one. Each is known by its child on the path.
void Leaves::close_cycle(Leaf& leaf, Index id, unsigned a, unsigned b) {
  // The block of x meets that of y at `joint`.
  struct Meeting {
    std::uint8_t x, joint, y;
  } meetings[Leaf::capacity];
  unsigned num_meetings = 0;
  const auto meet = [&](unsigned x, unsigned joint, unsigned y) {
    meetings[num_meetings++] = {static_cast<std::uint8_t>(x), static_cast<std::uint8_t>(joint),
                                static_cast<std::uint8_t>(y)};
  };
  Mask lower_ends = 0;
  const auto climb = [&](unsigned x, unsigned goal) {
    unsigned last = Leaf::nil;
    for (; !has(leaf.subtree[x], goal); last = x, x = leaf.parent[x]) {
      lower_ends |= bit(x);
      if (last != Leaf::nil) meet(last, x, x);
    }
    return last;
  };
  const unsigned from_a = climb(a, b), from_b = climb(b, a);
  const unsigned highest = from_a != Leaf::nil ? from_a : from_b, top = leaf.parent[highest];
  if (from_a != Leaf::nil && from_b != Leaf::nil && leaf.block[from_a] != leaf.block[from_b])
    meet(from_a, top, from_b);
  journal_.work += num_meetings;

  for (Mask bridges = lower_ends & leaf.bridges; bridges;) {
    const unsigned lower = take_lowest(bridges);
    count_bridge(leaf, lower, minus_one);
    leaf.bridges ^= bit(lower);
    leaf.two_edge_top.set_all(leaf.two_edge_top.equal_to(lower), leaf.two_edge_top[top]);
  }
  if (num_meetings == 0) return;

  // What leaves the patch as it is goes first, so that no chain is divided more than twice.
  for (const bool in_patch : {false, true}) {
    unsigned left = 0;
    for (const Meeting meeting : std::span(meetings, num_meetings))
      if (!fuse_blocks(leaf, id, meeting.x, meeting.joint, meeting.y, in_patch))
        meetings[left++] = meeting;
    num_meetings = left;
  }
  const Mask children = leaf.children_of_block(leaf.block[highest]);
  if (children & leaf.live) open_gates(leaf, children, leaf.tree_of(top));
}

// The block of x has `joint` as its parent. Returns false, having done nothing, if the patch would
// change and `in_patch` is not set.
bool Leaves::fuse_blocks(Leaf& leaf, Index id, unsigned x, unsigned joint, unsigned y,
                         bool in_patch) {
  const unsigned gone = leaf.block[x], kept = leaf.block[y];
  const Mask children = leaf.children_of_block(gone);
  const bool gone_is_live = children & leaf.live;
  if (!gone_is_live || !(leaf.children_of_block(kept) & leaf.live)) {
    if (gone_is_live) leaf.block_image[kept] = leaf.block_image[gone];
    count_block(leaf, joint, minus_one);
  } else if (above_->link_at(leaf.image[joint]) != none) {
    above_->leave_chain(leaf.vertex[joint]);
    make_dead(leaf, bit(joint));
  } else if (in_patch) {
    const Image one = solid_image(leaf, id, gone), other = solid_image(leaf, id, kept);
    const Level::Fusion fusion = above_->fuse(one, other, leaf.image[joint]);
    leaf.block_image[kept] = fusion.solid;
    if (!fusion.round_stays) make_dead(leaf, bit(joint));
  } else {
    return false;
  }
  leaf.used_blocks ^= bit(gone);
  leaf.block.set_all(children, kept);
  if (y != joint) return true;
  leaf.parent.set_all(children, leaf.parent[joint]);
  leaf.subtree[joint] &= ~gather(leaf.subtree, children);
  return true;
}

// Makes a gate a round node of the patch.
void Leaves::bring_into_patch(Leaf& leaf, Index id, unsigned gate) {
  if (!has(leaf.live, gate)) {
    const Image solid = solid_image(leaf, id, leaf.block[gate]);
    leaf.image[gate] = above_->add_port(solid, port(leaf, id, gate));
    make_live(leaf, bit(gate));
  } else if (above_->link_at(leaf.image[gate]) != none) {
    leaf.image[gate] = above_->divide(port(leaf, id, gate));
  }
}

// Makes a live, solid block a solid of the patch, if it is part of a link.
Image Leaves::solid_image(Leaf& leaf, Index id, unsigned block) {
  if (above_->link_at(leaf.block_image[block]) == none) return leaf.block_image[block];
  const unsigned lower = lowest(leaf.children_of_block(block) & leaf.live);
  bring_into_patch(leaf, id, lower);
  bring_into_patch(leaf, id, leaf.parent[lower]);
  return leaf.block_image[block] = above_->promote(leaf.block_image[block]);
}

// The way from a gate down to another vertex becomes live.
void Leaves::open_chain(Leaf& leaf, unsigned top, unsigned bottom) {
  Mask lower_ends = leaf.chain(top, bottom).lower_ends, represented = lower_ends & leaf.bridges;
  make_live(leaf, lower_ends);
  for (lower_ends ^= represented; lower_ends;)
    represented |= leaf.children_of_block(leaf.block[take_lowest(lower_ends)]);
  open_gates(leaf, represented, leaf.tree_of(top));
}

// Those vertices have a representative now, and so are the gates of what hangs from them.
void Leaves::open_gates(Leaf& leaf, Mask represented, Mask tree) {
  const Mask gates = leaf.gate.fixed_points() | represented;
  represented &= ~leaf.gate.fixed_points();
  for (Mask rest = gather(leaf.subtree, represented) & tree & (represented | ~gates); rest;) {
    const unsigned x = take_lowest(rest);
    unsigned gate = x;
    while (!has(gates, gate)) gate = leaf.parent[gate];
    leaf.gate.set(x, gate);
  }
}

}  // namespace decrema
