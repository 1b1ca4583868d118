// The five queries. Each climbs from both vertices and takes a constant number of steps on each
// level, then descends into the chains that it meets. None changes anything.
#pragma once

#include "hierarchy/hierarchy.hpp"

namespace decrema {

// A component of the whole graph: the tree, without boundary, that stands for it on some level.
struct ComponentId {
  int level;
  Index label;
  bool operator==(const ComponentId&) const = default;
};

struct Bridge {
  Index edge = none, near = none;  // `near` is the end that the path comes to first
};

// A block of the whole graph, on the highest level that has all of it.
struct BlockId {
  int level;
  Index block;
  bool is_bridge;
};

class Queries {
 public:
  // A round node of some cell, or a vertex of a leaf.
  struct Handle {
    int level;
    Index round;
    bool operator==(const Handle&) const = default;
  };

  // A vertex attaches to a level through `gate`, which is the vertex itself unless `hangs`.
  struct Anchor {
    Handle gate;
    bool hangs;
    Level::Position at;
  };

  // Two vertices in one tree of a level, and, unless that is a leaf, their anchors there.
  struct Ends {
    int level;
    Handle u, v;
    Anchor from, to;
  };

  explicit Queries(const Hierarchy& hierarchy) : hierarchy_(hierarchy) {}

  // A vertex without a home is labelled by its own number, on level -2.
  ComponentId component(Index vertex) const;
  Mass component_mass(Index vertex) const;
  Index component_size(Index vertex) const;  // without adding up any weights
  Index degree(Index vertex) const;
  Index blocks_at(Index vertex) const;
  BlockId block_of_edge(Index edge) const;  // the edge remains, and is no loop
  // The last gate that a vertex passes on its way up to the level of its component.
  Index last_gate(Index vertex) const;

  // For two different vertices of a component on that level.
  Ends ends(int level, Index u, Index v) const { return ends(level, home(u), home(v)); }

  // Where the path from u to v leaves its first block. If `towards` is set, the last step is still
  // to be taken: in a leaf, from `at` towards that address.
  struct Exit {
    Handle at;
    bool over_bridge = false;
    Index towards = none;
  };
  Exit descend(Ends path) const;
  Exit step_in_leaf(Exit exit) const {
    if (exit.towards == none) return exit;
    const unsigned x = exit.at.round % Leaf::capacity;
    const Leaf::Exit taken = leaf_of(exit.at.round).step(x, exit.towards % Leaf::capacity);
    return {{-1, exit.at.round - x + taken.vertex}, taken.over_bridge};
  }
  Index vertex_of(Handle handle) const {
    if (handle.level < 0) return leaf_of(handle.round).vertex[handle.round % Leaf::capacity];
    return hierarchy_.level(handle.level).vertex(handle.round);
  }

  // `v` is the second of the two.
  bool biconnected(const Ends& path, Index v) const {
    if (share_a_solid(path)) return true;
    if (lie_in_different_blocks(path) || part_at_a_gate(path)) return false;
    const Exit exit = step_in_leaf(descend(path));
    return !exit.over_bridge && vertex_of(exit.at) == v;
  }
  Index cut_at(Exit exit, Index v) const {
    const Index vertex = vertex_of(exit.at);
    return vertex == v ? none : vertex;
  }
  Index nearest_cut(const Ends& path, Index v) const {
    return cut_at(step_in_leaf(descend(path)), v);
  }

  // A bridge as two vertices of a leaf, or as a round node and a link where there are no leaves.
  struct Crossing {
    Index near = none, beyond = none;
    explicit operator bool() const { return near != none; }
  };
  Crossing first_bridge(const Ends& path) const { return find_bridge<true>(path); }
  bool has_bridge(const Ends& path) const { return static_cast<bool>(find_bridge<false>(path)); }
  Index edge_of(Crossing crossing) const;
  Bridge name(Crossing crossing) const {
    if (!crossing) return {};
    return {edge_of(crossing), vertex_of({hierarchy_.lowest_level(), crossing.near})};
  }

 private:
  Handle home(Index vertex) const { return {hierarchy_.lowest_level(), hierarchy_.home(vertex)}; }
  const Leaf& leaf_of(Index address) const {
    return (*hierarchy_.leaves())[address / Leaf::capacity];
  }
  Handle end_of(int level, Index block, Index round) const;
  Anchor anchor(int level, Handle handle) const;
  Ends ends(int level, Handle u, Handle v) const;

  // Common cases that the anchors settle alone.
  bool share_a_solid(const Ends& path) const {
    const auto& [level, u, v, from, to] = path;
    return from.at.is_block & !from.hangs & !to.hangs & (from.at.node == to.at.node) &&
           hierarchy_.level(level).link_of(from.at.node) == none;
  }
  static bool lie_in_different_blocks(const Ends& path) {
    return path.from.at.is_block & path.to.at.is_block & (path.from.at.node != path.to.at.node);
  }
  bool part_at_a_gate(const Ends& path) const;

  // Unless `first`, the result only says whether there is one.
  template <bool first>
  Crossing find_bridge(const Ends& path) const;

  const Hierarchy& hierarchy_;
};

}  // namespace decrema
