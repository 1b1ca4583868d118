#include "oracle/dynamic/cover_forest.hpp"

namespace decrema::dynamic {

bool CoverForest::expose(Index first, Index last) {
  ++work_;
  if (root_ != none && first == first_ && last == last_) return true;
  paths_.splay(first);
  if (paths_[first].arc[0] != none) {
    access(first);
    paths_.flip(first);
  }
  access(last);
  first_ = first;
  last_ = last;
  last_arc_ = paths_[last].arc[0];
  root_ = first == last || !paths_.is_root(first) ? last : none;
  return root_ != none;
}

void CoverForest::link(Index edge) {
  DECREMA_ASSERT(root_ == none);
  const Index down = arc_of(edge, node_of(arc_of(edge, 1)) == last_), up = twin_of(down);
  classes_.load(up, 0);
  paths_.splay(first_);
  paths_[first_].arc[0] = up;
  reload(first_);
  splice(last_, down, first_);
}

void CoverForest::cut([[maybe_unused]] Index edge) {
  DECREMA_ASSERT(edge_of(last_arc_) == edge);
  paths_.splay(last_);
  paths_.push_down(first_);
  DECREMA_ASSERT(paths_[last_].child[0] == first_);
  paths_[last_].child[0] = paths_[last_].arc[0] = none;
  paths_[first_].parent = paths_[first_].arc[1] = none;
  reload(first_);
  reload(last_);
  root_ = none;
}

// Both ends of the edge are ends of their trees' top paths, so neither has a corner to settle, and
// no load above depends on them.
template <class Change>
void CoverForest::change_arcs(Index edge, Change change) {
  const Index at_last = arc_of(edge, node_of(arc_of(edge, 1)) == last_);
  for (const Index arc : {at_last, twin_of(at_last)}) {
    const Index node = node_of(arc);
    DECREMA_ASSERT(node == first_ || node == last_);
    paths_.splay(node);
    change(arc, paths_[node].arc[node == first_]);
    reload(node);
  }
  if (root_ != none) root_ = first_;
}

void CoverForest::remove_edge(Index edge) {
  change_arcs(edge, [&](Index arc, Index) { classes_.remove(arc); });
}

void CoverForest::cover(Index edge, Level level) {
  // The last level of a row stays unused: it is the one that new levels copy.
  while (level + 1 >= classes_.levels()) {
    classes_.widen();
    paths_.widen();
  }
  const auto stored = static_cast<StoredLevel>(level);
  paths_.relevel(root_, {stored, stored});
  change_arcs(edge, [&](Index arc, Index path_arc) {
    classes_.unite(arc, path_arc, level);
    classes_.load(arc, mark_of(level));
  });
}

void CoverForest::uncover(Level level) {
  DECREMA_ASSERT(path_level() >= level);
  paths_.relevel(root_, {static_cast<StoredLevel>(level), static_cast<StoredLevel>(level - 1)});
}

void CoverForest::split_last(Level level) {
  paths_.splay(root_ = last_);
  classes_.separate(last_arc_, level, level - 1);
  reload(last_);
}

Index CoverForest::first_uncovered() {
  const Index node = paths_.first_corner_below(root_, 0);
  if (node != none) root_ = node;
  return node;
}

PathNode CoverForest::first_marked(Level level) {
  const Index node = paths_.first_marked(root_, level);
  if (node == none) return {};
  settle(root_ = node);
  return {node, paths_[node].arc[node == first_], paths_[node].corner};
}

Index CoverForest::find_marked(Index arc, Level class_level, Level level) {
  Index found = classes_.find_marked(arc, class_level, level);
  while (found != none && classes_.has_sizes(found)) {
    // The block reaches a mark along this path, so it reaches the first, by the arc from above.
    const Index top = node_of(twin_of(found));
    paths_.splay(top);
    const Index node = paths_.first_marked(top, level);
    settle(node);
    found = classes_.find_marked(paths_[node].arc[0], level, level);
    DECREMA_ASSERT(found != none);
  }
  return found;
}

// Brings the classes of a splayed node up to date with its corner.
inline void CoverForest::settle(Index index) {
  SplayPaths::Node& node = paths_[index];
  if (node.corner == node.settled_corner) return;
  if (node.corner > node.settled_corner) {
    classes_.unite(node.arc[0], node.arc[1], node.corner);
  } else {
    classes_.separate(node.arc[0], node.settled_corner, node.corner);
  }
  node.settled_corner = node.corner;
}

// Reads the load and the corner of a splayed node from its classes.
inline void CoverForest::reload(Index index) {
  SplayPaths::Node& node = paths_[index];
  const Level shared = classes_.gather(node.arc[0], node.arc[1], node.marks, paths_.sizes(index));
  const bool is_end = node.arc[0] == none || node.arc[1] == none;
  node.corner = node.settled_corner = static_cast<StoredLevel>(is_end ? unbounded : shared);
  paths_.add_up(index);
}

// A level's block follows the path below the arc as far as the first corner of a lower level.
// Each turn of the loop serves all the levels that stop at one corner.
inline void CoverForest::load_hanging(Index arc, Index root) {
  Level level = classes_.level_of(arc);
  if (level == uncovered) return;
  if (paths_[root].subtree_corner >= level) {
    return classes_.load(arc, paths_[root].subtree_marks, paths_.subtree_sizes(root));
  }
  Marks marks = 0, stop_marks;
  FullRow sizes{}, stop_sizes;
  while (level != uncovered) {
    work_ += level + 1;
    const Index stop = paths_.first_corner_below(root, level);
    if (stop == none) {
      marks = overlay(paths_[root].subtree_marks, marks, level);
      overlay_sum(sizes.data(), paths_.subtree_sizes(root), paths_.subtree_sizes(none), 0, level);
      break;
    }
    root = stop;
    // Only the levels above the corner are read here, and a pending union changes none of them.
    if (paths_[stop].corner < paths_[stop].settled_corner) settle(stop);
    classes_.gather(paths_[stop].arc[0], none, stop_marks, stop_sizes.data());
    const Index before = paths_[stop].child[0];
    marks = overlay(paths_[before].subtree_marks | stop_marks, marks, level);
    overlay_sum(sizes.data(), paths_.subtree_sizes(before), stop_sizes.data(), 0, level);
    level = paths_[stop].corner;
  }
  classes_.load(arc, marks, sizes.data());
}

// The path of a splayed node now continues by `arc` into the path of `root`, or ends if none.
void CoverForest::splice(Index node, Index arc, Index root) {
  settle(node);
  const Index old_arc = paths_[node].arc[1], old_root = paths_[node].child[1];
  if (old_arc != none) {
    paths_[old_root].parent = SplayPaths::hanging + old_arc;
    load_hanging(old_arc, old_root);
  }
  if (arc != none) classes_.load(arc, 0);
  paths_[node].arc[1] = arc;
  paths_.attach(node, 1, root);
  reload(node);
}

// Makes the way from the root of the tree to the node one path, and splays the node.
void CoverForest::access(Index node) {
  paths_.splay(node);
  if (paths_[node].arc[1] != none) splice(node, none, none);
  for (Index below = node; paths_[below].parent != none;) {
    const Index arc = paths_[below].parent - SplayPaths::hanging, above = node_of(arc);
    paths_.splay(above);
    splice(above, arc, below);
    below = above;
  }
  paths_.splay(node);
}

void CoverForest::settle_and_check() {
  for (Index node = 0; node < num_nodes(); ++node) {
    if (paths_.is_root(node)) check_path(node);
  }
  classes_.check();
}

void CoverForest::check_path(Index root) {
  std::vector<Index> path, stack;
  for (Index node = root; node != none || !stack.empty();) {
    if (node != none) {
      paths_.push_down(node);
      stack.push_back(node);
      node = paths_[node].child[0];
    } else {
      path.push_back(stack.back());
      stack.pop_back();
      node = paths_[path.back()].child[1];
    }
  }

  const Index above = paths_[root].parent;
  const Index hanging_arc = above == none ? none : above - SplayPaths::hanging;
  const Level levels = classes_.levels();
  Index arc_before = hanging_arc;
  Level open = levels - 1;  // the highest level whose block has come this far
  Marks reached_marks = 0, marks;
  FullRow reached{}, sizes;
  const FullRow zeros{};
  for (const Index index : path) {
    settle(index);
    const SplayPaths::Node& node = paths_[index];
    DECREMA_CHECK(node.arc[0] == (arc_before == none ? none : twin_of(arc_before)));
    DECREMA_CHECK((node.arc[1] == none) == (index == path.back()));
    arc_before = node.arc[1];
    for (const Index arc : node.arc) {
      DECREMA_CHECK(arc == none ||
                    (node_of(arc) == index && classes_.carries(arc, 0, zeros.data())));
    }
    for (const Index child : node.child) {
      DECREMA_CHECK(child == none || paths_[child].parent == index);
    }

    const Level shared = classes_.gather(node.arc[0], node.arc[1], marks, sizes.data());
    const auto &left = paths_[node.child[0]], &right = paths_[node.child[1]];
    DECREMA_CHECK(node.corner == (node.arc[0] == none || node.arc[1] == none ? unbounded : shared));
    DECREMA_CHECK(node.subtree_corner ==
                  std::min({node.corner, left.subtree_corner, right.subtree_corner}));
    DECREMA_CHECK(node.marks == marks);
    DECREMA_CHECK(node.subtree_marks == (marks | left.subtree_marks | right.subtree_marks));
    for (Level level = 0; level < levels; ++level) {
      Index sum = counter(sizes.data(), level);
      DECREMA_CHECK(counter(paths_.sizes(index), level) == sum);
      for (const Index child : node.child) sum += counter(paths_.subtree_sizes(child), level);
      DECREMA_CHECK(counter(paths_.subtree_sizes(index), level) == sum);
    }

    if (open == uncovered) continue;
    classes_.gather(node.arc[0], none, marks, sizes.data());
    reached_marks |= overlay(marks, 0, open);
    overlay_sum(reached.data(), reached.data(), sizes.data(), 0, open);
    open = std::min<Level>(open, node.corner);
  }
  DECREMA_CHECK(above == none || classes_.carries(hanging_arc, reached_marks, reached.data()));
}

}  // namespace decrema::dynamic
