// Where vertices and edges go that the division does not have.
//
// An edge that fits no leaf of its ends goes to a leaf for added edges. Such a leaf is alone in its
// cell on every level below the root, so the vertices that it shares are on all their boundaries.
// Where there are no leaves, each such edge has cells of its own. Places depend only on the order
// of the additions, and not on what is absent.

#include "hierarchy/hierarchy.hpp"

namespace decrema {

Index Hierarchy::add_vertex() {
  census_.add_vertices(1);
  if (census_.weights.exist()) census_.weights.add_vertex();
  census_.add_component({1});
  return home_.push(none);
}

Index Hierarchy::add_edge(Edge ends) {
  const Index edge = edges_.push(ends);
  const bool is_loop = ends.u == ends.v;
  places_.push(leaves_ && !is_loop ? place_in_leaf(edge) : Place{.absent = true});
  if (leaves_) return edge;
  const Edge rounds = is_loop ? Edge{} : Edge{new_round_for(ends.u), new_round_for(ends.v)};
  if (num_levels() > 1) rounds_.push(rounds);
  return edge;
}

Place Hierarchy::place_in_leaf(Index edge) {
  const Index id = leaf_with_room_for(edges_[edge]);
  const auto slot_of = [&](Index vertex) {
    if (const unsigned x = leaves_->find(id, vertex); x != Leaf::nil) return x;
    if (home_[vertex] != none) return leaves_->add_vertex(id, vertex, boundary_node_for(vertex));
    const unsigned x = leaves_->add_vertex(id, vertex, none);
    home_.edit(vertex) = Leaf::address(id, x);
    return x;
  };
  const unsigned a = slot_of(edges_[edge].u), b = slot_of(edges_[edge].v);
  return leaves_->add_place(id, a, b, edge);
}

Index Hierarchy::leaf_with_room_for(Edge ends) {
  for (const Edge pair : {ends, Edge{ends.v, ends.u}}) {
    if (home_[pair.u] == none) continue;
    const Index id = home_[pair.u] / Leaf::capacity;
    if (home_[pair.v] == none ? (*leaves_)[id].size < Leaf::capacity
                              : leaves_->find(id, pair.v) != Leaf::nil)
      return id;
  }
  const Index last = leaves_->size() - 1;
  const bool has_room = last >= divided_leaves_ && (*leaves_)[last].size + 2u <= Leaf::capacity;
  return has_room ? last : leaves_->add_leaf();
}

// A node on the lowest level, for a new cell there.
Index Hierarchy::boundary_node_for(Index vertex) {
  Level& lowest = *levels_[0];
  const Index round = leaves_ ? leaves_->raise(home_[vertex]) : home_[vertex];
  return lowest.lower_from_root(lowest.raise_to_root(round), vertex);
}

// The same where there are no leaves, also for a vertex without a home.
Index Hierarchy::new_round_for(Index vertex) {
  if (home_[vertex] != none) return boundary_node_for(vertex);
  const Index in_root = levels_.back()->add_isolated(vertex, census_.weights.mass(vertex));
  return home_.edit(vertex) = levels_[0]->lower_from_root(in_root, vertex);
}

}  // namespace decrema
