// A dynamic forest that knows, at every level, which arcs of a node share a block, and for each
// block its size and its marks.
//
// It is a link-cut tree. A tree arc that leads down to another path is loaded with what each
// level's block holds beyond it; an arc of a non-tree edge is loaded with its mark; the arcs along
// a path, and the one by which its top node leads up, are unloaded. A node's load is itself and
// the classes of its two path arcs. No `cover` or `uncover` changes the union of these classes,
// which is why both can be lazy.
// Exposing a path takes O(log^4 n) amortised.
#pragma once

#include "oracle/dynamic/arc_classes.hpp"
#include "oracle/dynamic/splay_paths.hpp"

namespace decrema::dynamic {

// A node of the exposed path, with its arc towards the first node (the first node has only the
// other) and its corner's level (unbounded at either end).
struct PathNode {
  Index node = none, arc = none;
  Level corner = unbounded;
};

class CoverForest {
 public:
  Index num_nodes() const { return paths_.size(); }
  void add_nodes(Index count) { paths_.add_nodes(count); }
  // The edge starts loose: outside the forest and unmarked.
  void add_edge(Index edge, Edge ends) { classes_.add_edge(edge, ends); }
  Index node_of(Index arc) const { return classes_.node_of(arc); }

  // Selects the tree path that the calls below work on. False if there is none.
  bool expose(Index first, Index last);

  // These take the edge between the two nodes last given to `expose`. `link` and `cut` keep every
  // class as it is, and `cut` leaves the edge loose.
  void link(Index edge);
  void cut(Index edge);
  // Removes a loose or non-tree edge from its classes.
  void remove_edge(Index edge);
  // Marks the edge with `level`, and unites the classes around its cycle up to that level.
  void cover(Index edge, Level level);

  // Lowers the corners of `level`, the least on the path. The class of each must consist of its
  // two arcs' classes at the next level.
  void uncover(Level level);
  // At the last node, makes the path arc's class at `level` + 1 a whole class at `level`.
  void split_last(Level level);

  // The least level of a corner.
  Level path_level() const { return paths_[root_].subtree_corner; }
  // The highest level at which the path's last edge is no bridge.
  Level last_edge_level() const { return classes_.level_of(last_arc_); }
  // The tree edges in all the blocks along the path, at up to one level above the highest covered.
  Index path_size(Level level) { return counter(paths_.subtree_sizes(root_), level) - 1; }
  Index first_uncovered();
  // The first node off which a block of the path has a mark of this level.
  PathNode first_marked(Level level);

  // These take an unloaded arc at a node of the path, and look at what hangs off the path from
  // its class. `find_marked` follows blocks of `level` from the class at `class_level`, and returns
  // a non-tree arc or none; the caller pays for the descent by exposing from that arc's node.
  Index hanging_size(Index arc, Level level) { return classes_.class_size(arc, level); }
  Index find_marked(Index arc, Level class_level, Level level);

  std::uint64_t work() const { return work_ + paths_.work() + classes_.work(); }
  std::size_t heap_bytes() const { return paths_.heap_bytes() + classes_.heap_bytes(); }
  // Carries out all lazy changes and verifies the sums. Until the next change `class_of` is true.
  void settle_and_check();
  Index class_of(Index arc, Level level) { return classes_.class_of(arc, level); }
  Marks marks_of(Index arc) const { return classes_.marks_of(arc); }

 private:
  void settle(Index node);
  void reload(Index node);
  void load_hanging(Index arc, Index root);
  void splice(Index node, Index arc, Index root);
  void access(Index node);
  template <class Change>
  void change_arcs(Index edge, Change change);
  void check_path(Index root);

  SplayPaths paths_;
  ArcClasses classes_;
  Index first_ = none, last_ = none, last_arc_ = none;  // of the exposed path
  Index root_ = none;                                   // of its splay tree, if there is a path
  std::uint64_t work_ = 0;
};

}  // namespace decrema::dynamic
