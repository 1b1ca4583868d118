// The block forest of a level's cells, with its components, their weights, and its classes.
//
// A class is what stays connected when flagged blocks are severed from their children. Classes
// form a forest of their own, in which first-on-path finds the first flagged block of a path.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "trees/forest.hpp"
#include "trees/parts.hpp"

namespace decrema {

class BlockForest {
 public:
  // Every vertex of the graph is counted in the weight of one round node on each level that its
  // component reaches. A component hands its weight to the level above at its anchor.
  struct Component {
    Index weight = 0;
    Index anchor = none;  // one of its boundary nodes
    Index above = none;   // the anchor's round node on the level above
  };

  struct Shape {
    std::vector<Index> order;   // parents before children; a root is on the boundary if any is
    std::vector<Index> parent;  // for each node, as are the rest
    std::vector<Index> pinned;  // 1 for the nodes that never leave
    std::vector<bool> flagged;
  };

  explicit BlockForest(Journal& journal)
      : tree_(journal),
        class_tree_(journal),
        components_(journal, tree_),
        classes_(journal, tree_),
        tallies_(journal),
        rounds_(journal) {}

  // Building: the nodes and their weights, then the shape, then each boundary node.
  void reserve(Index nodes) { rounds_.reserve(nodes); }
  void draft_node() { rounds_.push({}); }
  void draft_weight(Index round, Index weight) { rounds_.unlogged(round).weight += weight; }
  void build(const Shape& shape, Index capacity);
  void add_boundary(Index round, Index above);

  const Forest& tree() const { return tree_; }
  Index next(Index from, Index to) const { return tree_.first_on_path(from, to); }
  Index num_nodes() const { return rounds_.size(); }
  Index num_components() const { return tallies_.size(); }
  Index component_of(Index x) const { return components_.of(x); }
  const Component& component(Index label) const { return tallies_[label]; }

  void prefetch_weight(Index x) const {
    components_.prefetch_label(x);
    prefetch(&rounds_[x]);
  }
  void prefetch_node(Index x) const {
    prefetch_weight(x);
    classes_.prefetch_label(x);
    tree_.prefetch_node(x);
  }

  // The first flagged block between two nodes of one tree, themselves unflagged, or none. O(1).
  Index first_flagged(Index from, Index to) const {
    const Index start = classes_.of(from), goal = classes_.of(to);
    if (start == goal) return none;
    const Index second = class_tree_.first_on_path(start, goal);
    return tree_.parent(classes_.top(second == class_tree_.parent(start) ? start : second));
  }

  template <class Visit>
  void for_neighbours(Index x, Visit visit) const {
    if (tree_.parent(x) != none) visit(tree_.parent(x));
    for (Index c = tree_.first_child(x); c != none; c = tree_.next_sibling(c)) visit(c);
  }

  void add_node();
  // Gives a node that is not in use the labels of `block`. It is a leaf of that block, or else
  // alone until `split` places it.
  void adopt(Index x, Index block, bool as_leaf);

  // Removes a round node without weight that has one neighbour, an unflagged block.
  void remove_leaf(Index round);

  void split(Index block, Index piece, Index cut, std::span<const Index> moved, bool takes_top) {
    tree_.split_at(block, piece, cut, moved, takes_top);
  }

  void flag(Index block);

  // Merges a round node without weight and its two neighbours, both flagged or neither, into the
  // highest of the three. Returns them, that one first.
  std::array<Index, 3> merge(Index round, bool flagged);

  // Removes a flagged block of two neighbours. If the component had a boundary, the first of the
  // two that it falls into has its anchor.
  struct Halves {
    Component anchored, other;
  };
  Halves cut(Index block);

  void move_weight(Index from, Index to, Index weight) {
    rounds_.edit(from).weight -= weight;
    rounds_.edit(to).weight += weight;
  }

  // Returns the round node's component as it is afterwards.
  const Component& shed_weight(Index round, Index weight) {
    rounds_.edit(round).weight -= weight;
    Component& tally = tallies_.edit(component_of(round));
    tally.weight -= weight;
    return tally;
  }

  void check(const std::vector<bool>& present, const std::vector<bool>& flagged) const;

 private:
  // The boundary nodes of a component form a ring.
  struct Round {
    Index weight = 0, above = none, next = none, previous = none;
  };

  void set_anchor(Component& tally, Index round) const;
  void join_ring(Component& tally, Index round);
  void leave_ring(Component& tally, Index round);

  Forest tree_, class_tree_;
  Parts components_, classes_;
  Store<Component> tallies_;
  Store<Round> rounds_;
  std::vector<Index> moved_classes_;
};

}  // namespace decrema
