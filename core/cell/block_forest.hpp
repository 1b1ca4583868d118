// The block forest of a level's cells, with its components, their weights, and its classes.
//
// A class is what stays connected when flagged blocks are severed from their children. Classes
// form a forest of their own, in which first-on-path finds the first flagged block of a path.
// A class has the size of its top, or more if that is a root.
//
// Reading is O(1). What parts or joins two trees, classes or blocks costs the smaller of the two,
// and what the forest takes for its tables.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "census/weights.hpp"
#include "trees/forest.hpp"
#include "trees/parts.hpp"

namespace decrema {

class BlockForest {
 public:
  // Every vertex of the graph is counted in the mass of one round node on each level that its
  // component reaches. A component hands its mass to the level above at its anchor.
  struct Component {
    Index size = 0;       // its vertices
    Index anchor = none;  // one of its boundary nodes
    Index above = none;   // the anchor's round node on the level above
    Index pinned = 0;
  };

  struct Shape {
    std::vector<Index> order;   // parents before children; a root is on the boundary if any is
    std::vector<Index> parent;  // for each node, as are the rest
    std::vector<Index> size;    // 0 until it is built
    std::vector<std::uint8_t> pinned, flagged;  // pinned nodes never leave
  };

  // What it keeps for each node goes into `rows`, and fills one cache line with the gates. Only the
  // labels of components lie apart, since `connected` reads nothing else.
  BlockForest(Journal& journal, const Weights& weights, RawStore& rows)
      : journal_(journal),
        weights_(weights),
        tree_(journal, &rows),
        class_tree_(journal),
        components_(journal, tree_),
        classes_(journal, tree_, &rows),
        tallies_(journal),
        rounds_(journal, &rows),
        tally_weights_(journal),
        round_weights_(journal) {}

  // Building, once the nodes are added: their vertices, then the shape of each cell, then each
  // boundary node.
  void reserve(Index classes) { class_tree_.reserve(classes); }
  void draft_size(Index round, Index size) { rounds_.unlogged(round).size += size; }
  void build(Shape& shape);
  void add_boundary(Index round, Index above);
  void begin_weights();  // all 0

  const Forest& tree() const { return tree_; }
  Index next(Index from, Index to) const { return tree_.first_on_path(from, to); }
  Index num_nodes() const { return rounds_.size(); }
  Index num_components() const { return tallies_.size(); }
  Index component_of(Index x) const { return components_.of(x); }
  const Component& component(Index label) const { return tallies_[label]; }
  Mass mass(Index label) const {
    return {tallies_[label].size, weights_.exist() ? tally_weights_[label] : Amount{}};
  }

  void prefetch_node(Index x) const {
    tree_.prefetch_node(x);
    components_.prefetch_label(x);
  }
  void prefetch_parts(Index x) const {
    prefetch(&tallies_[component_of(x)]);
    class_tree_.prefetch_node(classes_.of(x));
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
  // Makes a node that is not in use a pinned one, and a tree by itself.
  void add_tree(Index round);
  void pin(Index round);

  // Removes a round node without weight that has one neighbour, an unflagged block.
  void remove_leaf(Index round);

  void split(Index block, Index piece, Index cut, std::span<const Index> moved, bool takes_top) {
    tree_.split_at(block, piece, cut, moved, takes_top);
  }

  // The inverse, for two unflagged blocks at `joint`. Returns the one that remains, and the former
  // children of the other, which last until the next call.
  struct Fused {
    Index kept, gone;
    std::span<const Index> moved;
  };
  Fused fuse(Index first, Index second, Index joint);

  void flag(Index block);
  void unflag(Index block);

  // Merges a round node without weight and its two neighbours, both flagged or neither, into the
  // highest of the three. Returns them, that one first.
  std::array<Index, 3> merge(Index round, bool flagged);

  // The inverse: puts `round` and then `lower`, not in use so far, between a block of two
  // neighbours and its first child. `lower` is not flagged.
  void divide(Index block, Index round, Index lower);

  // Removes a flagged block of two neighbours. Returns the labels of the two components. If there
  // was a boundary, the first has its anchor.
  std::array<Index, 2> cut(Index block);

  // The inverse: hangs the tree of `lower`, rooted anew at that node, from `upper` by a block
  // that is not in use so far. Costs the lower tree, and at worst the upper one too.
  void link(Index upper, Index block, Index lower, bool flagged);

  // The caller sees to it that the component's own mass stays right, or changes it too.
  void add_mass_at(Index round, const Mass& change) {
    rounds_.edit(round).size += change.nodes;
    if (weights_.exist()) round_weights_.edit(round) += change.weight;
  }
  void add_mass_to(Index label, const Mass& change) {
    tallies_.edit(label).size += change.nodes;
    if (weights_.exist()) tally_weights_.edit(label) += change.weight;
  }

  void check(const std::vector<bool>& present, const std::vector<bool>& flagged) const;

 private:
  // The boundary nodes of a component form a ring.
  struct Round {
    Index size : 31 = 0;
    Index pinned : 1 = 0;
    Index above = none, next = none, previous = none;
  };

  // A node of a tree that is planted anew.
  struct Seedling {
    Index node, parent;  // the parent's place in the list, or none
    Index size;
    bool flagged;
  };

  bool is_flagged(Index x) const {
    const Index child = tree_.first_child(x);
    return child != none && classes_.of(child) != classes_.of(x);
  }
  void plant(Index x, Index parent, Index size, Index label, bool starts_class);
  void open_tally(Index label);
  void open_class(Index label);
  void release_class(Index label);
  void set_anchor(Component& tally, Index round) const;
  void join_ring(Component& tally, Index round);
  void leave_ring(Component& tally, Index round);
  void make_room(Index x, Index more);
  void uproot(Index root);
  void replant(Index block, bool flagged, Index label);

  Journal& journal_;
  const Weights& weights_;
  Forest tree_, class_tree_;
  Parts components_, classes_;
  Store<Component> tallies_;
  Column<Round> rounds_;
  Store<Amount> tally_weights_, round_weights_;  // empty without weights

  std::vector<Index> moved_;
  std::vector<Seedling> seedlings_;
  std::vector<Forest::Growth> growth_, class_growth_;
};

}  // namespace decrema
