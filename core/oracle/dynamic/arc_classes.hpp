// The arcs at each node, partitioned at every level by the block they belong to.
//
// The partitions are nested, so one forest of binary trees holds them all. Its leaves are arcs and
// its inner nodes, the joints, have levels that never fall on the way down. Two arcs share a class
// at the levels up to that of their lowest common joint. Joints of equal level may be rearranged
// freely, and are splayed to keep walks short.
// Amortised, reading, loading or splitting a class takes O(log^2 n), and uniting two O(log^3 n).
#pragma once

#include "oracle/dynamic/levels.hpp"

namespace decrema::dynamic {

// An arc is one end of an edge. The two numbers after an edge's arcs are left for joints.
constexpr Index arc_of(Index edge, int end) { return 4 * edge + end; }
constexpr Index edge_of(Index arc) { return arc / 4; }
constexpr Index twin_of(Index arc) { return arc ^ 1; }

// An arc may carry a load: marks, and a size for each level up to `level_of(arc)`. The load of a
// class is the sum over its arcs.
class ArcClasses {
 public:
  ArcClasses();

  // Gives the edge two unloaded arcs, each a class of its own. It is a removed edge or the next.
  void add_edge(Index edge, Edge ends);
  // Unloads the arc and takes it out of its classes.
  void remove(Index arc);
  Index node_of(Index arc) const { return at(arc).child[0]; }
  // The highest level at which the arc is not alone.
  Level level_of(Index arc) const { return level_above(arc); }
  Marks marks_of(Index arc) const { return at(arc).marks; }
  bool has_sizes(Index arc) const { return at(arc).row != zero_row; }

  // Without `sizes` they are zero.
  void load(Index arc, Marks marks, const Quad* sizes = nullptr);
  // Unites the classes of two arcs without sizes at every level up to `level`.
  void unite(Index a, Index b, Level level);
  // The arc's class at `from` + 1 becomes a whole class at the levels above `to`. Its class at
  // `from` must be larger than that, and must be its class at `to` + 1 too.
  void separate(Index arc, Level from, Level to);

  // Names the arc's class until the next change of classes.
  Index class_of(Index arc, Level level);
  Index class_size(Index arc, Level level);
  // An arc with a mark of `level` in the class of `arc` at `class_level` >= `level`, else none.
  Index find_marked(Index arc, Level class_level, Level level);
  // For each level, the load of the union of the classes of two unloaded arcs, with one added to
  // the size. Either may be none. Returns the highest level at which they share a class.
  Level gather(Index a, Index b, Marks& marks, Quad* sizes);

  Level levels() const { return rows_.levels(); }
  void widen() { work_ += rows_.widen(); }
  std::uint64_t work() const { return work_; }
  std::size_t heap_bytes() const;
  void check() const;
  bool carries(Index arc, Marks marks, const Quad* sizes) const;

 private:
  static constexpr Index zero_row = 0;

  struct Item {
    Index parent = none;
    Index child[2] = {none, none};  // an arc keeps its node in the first
    Index row = zero_row;
    Marks marks = 0;
    StoredLevel level = uncovered;  // unbounded for an arc, uncovered for a spare joint
  };

  // The first item stands for none.
  Item& at(Index item) { return items_[Index(item + 1)]; }
  const Item& at(Index item) const { return items_[Index(item + 1)]; }
  Level level_above(Index item) const { return at(at(item).parent).level; }
  Index sibling(Index item) const;

  Index take_row();
  void release_row(Item& item);
  Index take_joint(Level level);
  void release_joint(Index joint);

  void adopt(Index joint, Index a, Index b);
  void replace_child(Index joint, Index old_child, Index new_child);
  void add_up(Index joint);
  unsigned add_up_above(Index item);
  Index detach(Index item);
  void lift(Index arc);
  void pay_for_walk(Index arc, unsigned steps);

  std::vector<Item> items_;
  Rows rows_;
  Index spare_joint_ = none;  // a list through `parent`
  Index spare_row_ = none;    // a list through the first counter
  std::uint64_t work_ = 0;
};

}  // namespace decrema::dynamic
