// What removals and restorations in a leaf share: its edges, its chains, and its invariants.

#include "cell/leaves.hpp"

namespace decrema {

bool Leaves::take_out(Leaf& leaf, Index edge, unsigned a, unsigned b) {
  if (has(leaf.doubled, a) && has(leaf.doubled, b)) {
    Bundle& bundle = bundles_.edit(find_bundle(leaf, a, b));
    bundle.ids ^= edge;
    if (--bundle.count > 0) return true;
  }
  leaves_.edit_part(leaf.neighbours[a]) ^= bit(b);
  leaves_.edit_part(leaf.neighbours[b]) ^= bit(a);
  return false;
}

void Leaves::put_in(Leaf& leaf, Index edge, unsigned a, unsigned b) {
  if (has(leaf.doubled, a) && has(leaf.doubled, b)) {
    Bundle& bundle = bundles_.edit(find_bundle(leaf, a, b));
    if (!has(leaf.neighbours[a], b)) bundle.ids = bundle.count = 0;
    bundle.ids ^= edge;
    ++bundle.count;
  }
  leaf.neighbours[a] |= bit(b);
  leaf.neighbours[b] |= bit(a);
}

Index Leaves::degree(const Leaf& leaf, unsigned x) const {
  const Mask neighbours = leaf.neighbours[x];
  Index edges = count(neighbours);
  for (Mask rest = has(leaf.doubled, x) ? neighbours & leaf.doubled : 0; rest;)
    edges += static_cast<Index>(bundles_[find_bundle(leaf, x, take_lowest(rest))].count) - 1;
  return edges;
}

void Leaves::count_block(Leaf& leaf, unsigned x, Index change) {
  if (has(leaf.live, x)) return above_->count_block(leaf.vertex[x], change);
  leaf.blocks_at.add(x, change);
  const bool flips = Census::flips_point(leaf.blocks_at[x], change);
  census_.count_cuts({.points = flips * change});
  if (census_.changes.is_open() && flips) census_.changes.flip_node(leaf.vertex[x]);
}

void Leaves::make_live(Leaf& leaf, Mask vertices) {
  for (Mask rest = vertices & ~leaf.live; rest;) {
    const unsigned x = take_lowest(rest);
    census_.take_over_blocks(leaf.vertex[x], leaf.blocks_at[x]);
  }
  leaf.live |= vertices;
}

void Leaves::make_dead(Leaf& leaf, Mask vertices) {
  leaf.live ^= vertices;
  while (vertices) {
    const unsigned x = take_lowest(vertices);
    leaf.blocks_at.set(x, census_.vertex(leaf.vertex[x]).blocks);
  }
}

// Bridges of the leaf have become bridges of the whole graph, or ceased to be.
void Leaves::count_bridges(const Leaf& leaf, Mask lower_ends, Index change) {
  census_.count_cuts({.bridges = count(lower_ends) * change});
  if (census_.changes.is_open()) log_bridges(leaf, lower_ends);
}

void Leaves::log_bridges(const Leaf& leaf, Mask lower_ends) {
  while (lower_ends) {
    const unsigned lower = take_lowest(lower_ends);
    census_.changes.flip_edge(edge_between(leaf, lower, leaf.parent[lower]));
  }
}

// An edge has become a bridge of the leaf, or is about to cease to be one.
void Leaves::count_bridge(const Leaf& leaf, unsigned lower, Index change) {
  if (!has(leaf.live, lower) ||
      above_->recount(above_->link_at(leaf.block_image[leaf.block[lower]]), {.bridges = change}))
    count_bridges(leaf, bit(lower), change);
}

Cuts Leaves::claim_chain(Index from, Index to, Image image) {
  Leaf& leaf = edit(from / Leaf::capacity);
  auto [inner, lower_ends] = leaf.chain(from % Leaf::capacity, to % Leaf::capacity);
  Cuts cuts{count(lower_ends & leaf.bridges)};
  journal_.work += count(lower_ends);
  while (lower_ends) leaf.block_image[leaf.block[take_lowest(lower_ends)]] = image;
  while (inner) {
    const unsigned x = take_lowest(inner);
    leaf.image[x] = image;
    cuts.points += above_->claim_vertex(leaf.vertex[x], image);
  }
  return cuts;
}

void Leaves::log_chain(Index from, Index to) {
  const Leaf& leaf = leaves_[from / Leaf::capacity];
  auto [inner, lower_ends] = leaf.chain(from % Leaf::capacity, to % Leaf::capacity);
  journal_.work += count(lower_ends);
  log_bridges(leaf, lower_ends & leaf.bridges);
  while (inner)
    if (const Index v = leaf.vertex[take_lowest(inner)]; census_.vertex(v).blocks == 1)
      census_.changes.flip_node(v);
}

void Leaves::prefetch_forest(Place place) const {
  const Leaf& leaf = leaves_[place.holder];
  prefetch(&leaf);
  prefetch(&leaf.block);
  prefetch(&leaf.parent);
  prefetch(&leaf.root);
  prefetch(&leaf.blocks_at);
  prefetch(&leaf.neighbours[place.a]);
  prefetch(&leaf.neighbours[place.b]);
  prefetch(&leaf.subtree[place.a]);
  prefetch(&leaf.subtree[place.b]);
}

void Leaves::prefetch_rest(Place place) const {
  const Leaf& leaf = leaves_[place.holder];
  const unsigned lower = leaf.lower_end(place.a, place.b);
  if (!place.absent && has(leaf.bridges & ~leaf.live, lower)) {
    prefetch(&leaf.image[leaf.root[lower]]);
    prefetch(&leaf.vertex[place.a]);
    prefetch(&leaf.vertex[place.b]);
    return;
  }
  const auto* end = reinterpret_cast<const std::byte*>(leaf.bundles_before);
  for (auto* at = reinterpret_cast<const std::byte*>(&leaf.two_edge_top); at < end; at += 64)
    prefetch(at);
}

void Leaves::prefetch_ends(Place place) const {
  const Leaf& leaf = leaves_[place.holder];
  for (Mask rest = (bit(place.a) | bit(place.b)) & leaf.live; rest;)
    census_.prefetch_vertex(leaf.vertex[take_lowest(rest)]);
}

void Leaves::check() const {
  for (Index id = 0; id < size(); ++id) {
    const Leaf& leaf = leaves_[id];
    for (unsigned x = 0; x < leaf.size; ++x) {
      const Mask tree = leaf.tree_of(x), below = leaf.subtree[x] & tree;
      const unsigned parent = leaf.parent[x];
      const bool is_root = parent == Leaf::nil, reaches_boundary = tree & leaf.boundary;
      DECREMA_CHECK(below == (bit(x) | (gather(leaf.subtree, leaf.parent.equal_to(x)) & tree)));
      DECREMA_CHECK(has(leaf.live, x) == ((below & leaf.boundary) != 0));
      DECREMA_CHECK(leaf.root[x] == (is_root ? x : leaf.root[parent]));
      DECREMA_CHECK(has(leaf.boundary, leaf.root[x]) == reaches_boundary);
      DECREMA_CHECK(leaf.two_edge_top[x] ==
                    (is_root || has(leaf.bridges, x) ? x : leaf.two_edge_top[parent]));
      if (!reaches_boundary) continue;
      const bool represented = is_root || (leaf.children_of_block(leaf.block[x]) & leaf.live);
      DECREMA_CHECK(leaf.gate[x] == (represented ? x : leaf.gate[parent]));
      if (!represented) continue;
      const Level::Position at = above_->position(leaf.representative(x));
      DECREMA_CHECK(above_->is_present(at.node));
      DECREMA_CHECK(at.is_block || above_->vertex(at.node) == leaf.vertex[x]);
    }
  }
}

}  // namespace decrema
