// A leaf cell: a region of at most 64 vertices, with its block forest in bit masks. It stands in
// for the paper's look-up table. Every operation is bounded by the 64, not by the graph.
//
// A tree is rooted at a boundary vertex if it has one. So the live vertices are those with a
// boundary vertex at or below them, and a gate is an ancestor.
#pragma once

#include <initializer_list>
#include <utility>

#include "cell/masks.hpp"
#include "support/base.hpp"

namespace decrema {

// The part of a leaf that most changes touch. A trial saves it apart from the rest.
struct LeafForest {
  Mask boundary, live;
  Mask bridges;  // the lower ends
  Mask doubled;  // the vertices that have parallel edges, removed ones too
  Mask used_blocks;
  std::uint64_t saved;  // twice the journal's epoch when it last saved this, and 1 for all the leaf
  Index first_bundle;
  std::uint16_t size, num_bundles, bundle_room;

  Bytes block, parent;  // the block above each vertex, and the vertex above that; nil at a root
  Bytes root;
  Bytes blocks_at;     // of a vertex that is not live; the census has those of the others
  Bytes two_edge_top;  // the highest vertex that can be reached without a bridge
  Bytes gate;          // the vertex itself if it has a representative
};

struct Leaf : LeafForest {
  static constexpr unsigned capacity = 64, nil = Bytes::blank;

  Mask neighbours[capacity];
  Mask subtree[capacity];  // may also hold vertices that have since left the tree

  Index vertex[capacity];
  Index image[capacity];        // of each live vertex
  Index block_image[capacity];  // of each live block
  std::uint16_t bundles_before[capacity];

  static Index address(Index leaf, unsigned x) { return leaf * capacity + x; }

  void clear() {
    *this = {};
    for (Bytes* bytes : {&block, &parent, &root, &two_edge_top, &gate}) bytes->clear();
  }

  Mask all() const { return size == 0 ? 0 : ~Mask{0} >> (capacity - size); }
  Mask tree_of(unsigned x) const { return root.equal_to(root[x]); }
  Mask children_of_block(unsigned id) const { return block.equal_to(id); }
  const Index& representative(unsigned x) const {
    return has(live, x) ? image[x] : block_image[block[x]];
  }

  // The end of an edge that is a child of the edge's block.
  unsigned lower_end(unsigned a, unsigned b) const { return parent[b] == a ? b : a; }

  // The vertex one block below x on the way to its descendant y.
  unsigned child_towards(unsigned x, unsigned y) const {
    Mask children = parent.equal_to(x);
    // Either there are few children to try, or the tree is wide and so cannot be very deep.
    if (count(children) <= 4) {
      while (!has(subtree[lowest(children)], y)) children &= children - 1;
      return lowest(children);
    }
    while (!has(children, y)) y = parent[y];
    return y;
  }

  // What lies strictly between two vertices, of which one is an ancestor of the other. A block is
  // known by its child on the way.
  struct Chain {
    Mask inner, lower_ends;
  };
  Chain chain(unsigned top, unsigned bottom) const {
    if (has(subtree[bottom], top)) std::swap(top, bottom);
    Mask inner = 0;
    for (unsigned x = parent[bottom]; x != top; x = parent[x]) inner |= bit(x);
    return {inner, inner | bit(bottom)};
  }

  // Makes x the root of `tree`. Leaves `root` stale. Returns how many blocks it turned.
  unsigned root_at(unsigned x, Mask tree) {
    std::uint8_t path[capacity];
    unsigned length = 0;
    for (; parent[x] != nil; x = parent[x]) path[length++] = static_cast<std::uint8_t>(x);
    for (unsigned i = length; i > 0;) rotate_to(path[--i], tree);
    return length;
  }

  // The same, for a vertex one block below the root.
  void rotate_to(unsigned child, Mask tree) {
    const unsigned top = parent[child], id = block[child];
    const Mask children = children_of_block(id);
    subtree[top] = tree & ~gather(subtree, children);
    subtree[child] = tree;
    block.set(top, id);
    parent.set_all(children | bit(top), child);
    block.set(child, nil);
    parent.set(child, nil);
    if (has(bridges, child))
      bridges ^= bit(child) | bit(top);
    else
      two_edge_top.set_all(two_edge_top.equal_to(top), child);
  }

  // Where the path from u to v, another vertex of its tree, leaves its first block.
  struct Exit {
    unsigned vertex;
    bool over_bridge;
  };
  Exit step(unsigned u, unsigned v) const {
    if (has(subtree[u], v)) {
      const unsigned child = child_towards(u, v);
      return {child, has(bridges, child)};
    }
    const unsigned top = parent[u];
    if (has(bridges, u)) return {top, true};
    if (v == top || !has(subtree[top], v)) return {top, false};
    const unsigned child = child_towards(top, v);
    return {block[child] == block[u] ? child : top, false};
  }

  // The first bridge from u to v, which are in one tree and have one between them.
  struct Bridge {
    unsigned near, far;
  };
  Bridge first_bridge(unsigned u, unsigned v) const {
    const unsigned top = two_edge_top[u];
    if (!has(subtree[top], v)) return {top, parent[top]};
    unsigned lower = child_towards(top, v);
    while (!has(bridges, lower)) lower = child_towards(lower, v);
    return {parent[lower], lower};
  }
};

}  // namespace decrema
