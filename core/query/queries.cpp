#include "query/queries.hpp"

namespace decrema {

ComponentId Queries::component(Index vertex) const {
  Index round = hierarchy_.home(vertex);
  if (round == none) return {-2, vertex};
  if (hierarchy_.leaves()) {
    const Leaf& leaf = leaf_of(round);
    const unsigned x = round % Leaf::capacity, root = leaf.root[x];
    if (!has(leaf.boundary, root)) return {-1, round - x + root};
    round = leaf.image[root];
  }
  for (int level = 0;; ++level) {
    const BlockForest& forest = hierarchy_.level(level).forest();
    const Index label = forest.component_of(round);
    round = forest.component(label).above;
    if (round == none) return {level, label};
  }
}

Index Queries::component_size(Index vertex) const {
  const auto [level, label] = component(vertex);
  if (level >= 0) return hierarchy_.level(level).forest().component(label).size;
  return level == -1 ? count(leaf_of(label).tree_of(label % Leaf::capacity)) : 1;
}

Mass Queries::component_mass(Index vertex) const {
  const auto [level, label] = component(vertex);
  if (level >= 0) return hierarchy_.level(level).forest().mass(label);
  if (level == -2) return hierarchy_.census().weights.mass(vertex);
  return hierarchy_.leaves()->mass(leaf_of(label), leaf_of(label).tree_of(label % Leaf::capacity));
}

Index Queries::degree(Index vertex) const {
  const Index counted = hierarchy_.census().vertex(vertex).degree, home = hierarchy_.home(vertex);
  if (!hierarchy_.leaves() || home == none) return counted;
  const unsigned x = home % Leaf::capacity;
  if (has(leaf_of(home).boundary, x)) return counted;
  return counted + hierarchy_.leaves()->degree(leaf_of(home), x);
}

Index Queries::blocks_at(Index vertex) const {
  if (const Index home = hierarchy_.home(vertex); hierarchy_.leaves() && home != none)
    if (const unsigned x = home % Leaf::capacity; !has(leaf_of(home).live, x))
      return leaf_of(home).blocks_at[x];
  const Census::Vertex& at = hierarchy_.census().vertex(vertex);
  if (!at.chain) return at.blocks;
  const Level& level = hierarchy_.level(at.chain.level);
  return at.blocks + level.is_exposed(level.link_at(at.chain.ticket));
}

// A live block is one of the whole graph only if it is part of an exposed link.
BlockId Queries::block_of_edge(Index edge) const {
  const Place place = hierarchy_.place(edge);
  BlockId found;
  Image image;
  if (hierarchy_.leaves()) {
    const Leaf& leaf = (*hierarchy_.leaves())[place.holder];
    const unsigned lower = leaf.lower_end(place.a, place.b), block = leaf.block[lower];
    found = {-1, place.holder * Leaf::capacity + block, has(leaf.bridges, lower)};
    image = leaf.children_of_block(block) & leaf.live ? leaf.block_image[block] : none;
  } else {
    const Level& lowest = hierarchy_.level(0);
    const Index block = lowest.graph().block_of_link(place.holder);
    found = {0, block, lowest.link_of(block) != none};
    image = lowest.image(block);
  }
  for (int i = found.level + 1; image != none; ++i) {
    const Level& level = hierarchy_.level(i);
    const Index block = level.position(image).node;
    if (level.link_of(block) == none) found = {i, block, false};
    image = level.image(block);
  }
  return found;
}

Index Queries::last_gate(Index vertex) const {
  const int level = component(vertex).level;
  return level < 0 ? vertex : vertex_of(anchor(level, home(vertex)).gate);
}

// A neighbour of a block of capacity 1, in the child whose chain the block stands for.
Queries::Handle Queries::end_of(int level, Index block, Index round) const {
  const Level& cells = hierarchy_.level(level);
  const Patchwork::Link& link = cells.graph().link(cells.link_of(block));
  return {level - 1, link.below[link.end[1] == round]};
}

// The handle's tree must have a boundary on each level before this one.
Queries::Anchor Queries::anchor(int level, Handle handle) const {
  Anchor found{handle, false, {handle.round, false}};
  if (handle.level < 0) {
    const Leaf& leaf = leaf_of(handle.round);
    const unsigned x = handle.round % Leaf::capacity, gate = leaf.gate[x];
    found = {{-1, handle.round - x + gate},
             gate != x,
             hierarchy_.level(0).position(leaf.representative(gate))};
  }
  for (int i = std::max(handle.level, 0); i < level; ++i) {
    const Level& cells = hierarchy_.level(i);
    Image image = cells.image(found.at.node);
    if (image == none) {
      const Index gate = cells.gate(found.at);
      if (gate != found.at.node) found = {{i, gate}, true, {}};
      image = cells.representative(gate);
    }
    found.at = hierarchy_.level(i + 1).position(image);
  }
  return found;
}

Queries::Ends Queries::ends(int level, Handle u, Handle v) const {
  if (level < 0) return {level, u, v, {}, {}};
  return {level, u, v, anchor(level, u), anchor(level, v)};
}

// One hangs from its gate, and the other is neither beside it nor that gate in another cell.
bool Queries::part_at_a_gate(const Ends& path) const {
  const auto& [level, u, v, from, to] = path;
  if (!(from.hangs | to.hangs) || from.gate == to.gate) return false;
  const auto is_only_place = [&](Handle gate) {
    return gate.level < 0 && !has(leaf_of(gate.round).boundary, gate.round % Leaf::capacity);
  };
  if (from.at.node != to.at.node || (from.hangs && to.hangs)) return true;
  return from.gate.level == to.gate.level && (is_only_place(from.gate) || is_only_place(to.gate));
}

Queries::Exit Queries::descend(Ends path) const {
  while (path.level >= 0) {
    const auto& [level, u, v, from, to] = path;
    if (from.hangs && from.gate.level < 0 && from.gate != to.gate) {
      // In a leaf, a gate is an ancestor.
      const Leaf& leaf = leaf_of(u.round);
      const unsigned x = u.round % Leaf::capacity;
      return {{-1, u.round - x + leaf.parent[x]}, has(leaf.bridges, x)};
    }
    if (from.hangs) {
      path = ends(from.gate.level, u, from.gate == to.gate ? v : from.gate);
      continue;
    }
    const Level& cells = hierarchy_.level(level);
    const Index x = from.at.node, y = to.at.node;
    // v hangs from u.
    if (x == y && to.hangs && (!from.at.is_block || vertex_of(to.gate) == vertex_of(u))) {
      path = ends(to.gate.level, to.gate, v);
      continue;
    }
    const Index block = from.at.is_block ? x : cells.forest().next(x, y);
    const Index exit = block == y ? none : cells.forest().next(block, y);
    const bool is_solid = cells.link_of(block) == none;
    if (is_solid || level == hierarchy_.lowest_level())
      return {exit == none ? to.gate : Handle{level, exit}, !is_solid};
    path = ends(level - 1, block == x ? u : end_of(level, block, x),
                exit == none ? to.gate : end_of(level, block, exit));
  }
  return {path.u, false, path.v.round};
}

// The path runs from u to its gate, across this level, and from the other gate to v. It recurses
// no deeper than there are levels.
template <bool first>
Queries::Crossing Queries::find_bridge(const Ends& path) const {
  // Clang 15 and older cannot capture a structured binding.
  const int level = path.level;
  const Handle u = path.u, v = path.v;
  Anchor from = path.from, to = path.to;
  const auto within = [&](int lower, Handle start, Handle goal) {
    return find_bridge<first>(ends(lower, start, goal));
  };
  if (level < 0) {
    const Leaf& leaf = leaf_of(u.round);
    const unsigned a = u.round % Leaf::capacity, b = v.round % Leaf::capacity;
    if (leaf.two_edge_top[a] == leaf.two_edge_top[b]) return {};
    if (!first) return {u.round, none};
    const auto [near, far] = leaf.first_bridge(a, b);
    return {u.round - a + near, far};
  }
  if (from.gate == to.gate) return within(from.gate.level, u, v);

  const Level& cells = hierarchy_.level(level);
  const BlockForest& forest = cells.forest();
  const auto is_in_chain = [&](const Anchor& end) {
    return end.at.is_block && cells.link_of(end.at.node) != none;
  };
  if (from.at.node == to.at.node && is_in_chain(from)) return within(level - 1, u, v);
  const auto leave_chain = [&](Anchor& end, Index towards) {
    if (!is_in_chain(end)) return;
    const Index round = forest.next(end.at.node, towards);
    end = {end_of(level, end.at.node, round), true, {round, false}};
  };

  leave_chain(from, to.at.node);
  // Any bridge will do for a yes, and this level's are the cheapest to find.
  const auto first_across = [&] {
    leave_chain(to, from.at.node);
    return forest.first_flagged(from.at.node, to.at.node);
  };
  if (!first)
    if (const Index block = first_across(); block != none) return {block, none};
  if (from.hangs)
    if (const Crossing found = within(from.gate.level, u, from.gate)) return found;
  if (const Index block = first ? first_across() : none; block != none) {
    const Index near = forest.next(block, from.at.node);
    if (level == hierarchy_.lowest_level()) return {near, cells.link_of(block)};
    const Patchwork::Link& link = cells.graph().link(cells.link_of(block));
    const int side = link.end[1] == near;
    return within(level - 1, {level - 1, link.below[side]}, {level - 1, link.below[!side]});
  }
  return to.hangs ? within(to.gate.level, to.gate, v) : Crossing{};
}

template Queries::Crossing Queries::find_bridge<true>(const Ends&) const;
template Queries::Crossing Queries::find_bridge<false>(const Ends&) const;

Index Queries::edge_of(Crossing crossing) const {
  if (!hierarchy_.leaves()) return hierarchy_.level(0).graph().link(crossing.beyond).below[0];
  return hierarchy_.leaves()->edge_between(leaf_of(crossing.near), crossing.near % Leaf::capacity,
                                           crossing.beyond);
}

}  // namespace decrema
