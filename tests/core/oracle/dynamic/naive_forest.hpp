// The calls of CoverForest by walking and scanning, with every precondition checked.
#pragma once

#include "oracle/dynamic/cover_forest.hpp"
#include "oracle/dynamic/naive_classes.hpp"

namespace decrema::dynamic {

class NaiveForest {
 public:
  // What hangs off the path within blocks of one level.
  struct Hanging {
    Index size = 0;
    std::vector<Index> marked;
  };

  Index num_nodes() const { return num_nodes_; }
  void add_nodes(Index count) { num_nodes_ += count; }
  Index node_of(Index arc) const { return classes_.node_of(arc); }

  void add_edge(Index edge, Edge ends) {
    edges_.resize(std::max<std::size_t>(edges_.size(), edge + 1));
    edges_[edge] = {};
    classes_.add_edge(edge, ends);
  }

  bool expose(Index first, Index last) {
    first_ = first;
    last_ = last;
    std::vector<Index> arc_to_last(num_nodes_, none), queue = {last};
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const Index arc : classes_.arcs_at(queue[i])) {
        if (!edges_[edge_of(arc)].in_tree || arc == arc_to_last[queue[i]]) continue;
        queue.push_back(node_of(twin_of(arc)));
        arc_to_last[queue.back()] = twin_of(arc);
      }
    }
    path_.clear();
    for (Index arc = arc_to_last[first]; arc != none; arc = arc_to_last[node_of(twin_of(arc))]) {
      path_.push_back(arc);
    }
    return first == last || !path_.empty();
  }

  void link(Index edge) {
    DECREMA_CHECK(joins_ends(edge) && path_.empty());
    edges_[edge] = {.in_tree = true};
  }

  void cut(Index edge) {
    DECREMA_CHECK(path_.size() == 1 && edge_of(path_[0]) == edge);
    edges_[edge] = {};
    path_.clear();
  }

  void remove_edge(Index edge) {
    DECREMA_CHECK(joins_ends(edge) && !edges_[edge].in_tree);
    for (int end : {0, 1}) classes_.remove(arc_of(edge, end));
  }

  void cover(Index edge, Level level) {
    DECREMA_CHECK(joins_ends(edge) && !path_.empty() && !edges_[edge].in_tree);
    edges_[edge].marks = mark_of(level);
    Index before = arc_of(edge, node_of(arc_of(edge, 1)) == first_);
    const Index closing = twin_of(before);
    for (const Index arc : path_) {
      classes_.unite(before, arc, level);
      before = twin_of(arc);
    }
    classes_.unite(before, closing, level);
  }

  void uncover(Level level) {
    for (std::size_t i = 1; i < path_.size(); ++i) {
      DECREMA_CHECK(corner(i) >= level);
      if (corner(i) > level) continue;
      const Index a = twin_of(path_[i - 1]), b = path_[i];
      DECREMA_CHECK(classes_.members(a, level).size() ==
                    classes_.members(a, level + 1).size() + classes_.members(b, level + 1).size());
      classes_.separate(a, level);
    }
  }

  void split_last(Level level) { classes_.separate(twin_of(path_.back()), level); }

  Level path_level() const {
    Level least = unbounded;
    for (std::size_t i = 1; i < path_.size(); ++i) least = std::min(least, corner(i));
    return least;
  }

  Level last_edge_level() const { return classes_.level_of(twin_of(path_.back())); }

  Index path_size(Level level) const {
    auto size = static_cast<Index>(path_.size());
    for (std::size_t i = 0; i <= path_.size(); ++i) size += hanging_at(i, level).size;
    return size;
  }

  Index first_uncovered() const {
    for (std::size_t i = 1; i < path_.size(); ++i) {
      if (corner(i) == uncovered) return node_of(path_[i]);
    }
    return none;
  }

  PathNode first_marked(Level level) const {
    for (std::size_t i = 0; i <= path_.size(); ++i) {
      const Index arc = arc_back(i);
      if (!hanging_at(i, level).marked.empty()) return {node_of(arc), arc, corner(i)};
    }
    return {};
  }

  Hanging hanging(Index arc, Level class_level, Level level) const {
    return explore(classes_.members(arc, class_level), level);
  }

  Index hanging_size(Index arc, Level level) const { return hanging(arc, level, level).size; }

  Index find_marked(Index arc, Level class_level, Level level) const {
    const std::vector<Index> marked = hanging(arc, class_level, level).marked;
    return marked.empty() ? none : marked.back();
  }

  void settle_and_check() {}
  Index class_of(Index arc, Level level) const { return classes_.members(arc, level).front(); }
  Marks marks_of(Index arc) const { return edges_[edge_of(arc)].marks; }

 private:
  struct EdgeState {
    bool in_tree = false;
    Marks marks = 0;
  };

  bool joins_ends(Index edge) const {
    const Index u = node_of(arc_of(edge, 0)), v = node_of(arc_of(edge, 1));
    return std::minmax(u, v) == std::minmax(first_, last_);
  }

  Index arc_back(std::size_t position) const {
    return position == 0 ? path_[0] : twin_of(path_[position - 1]);
  }

  Level corner(std::size_t position) const {
    if (position == 0 || position == path_.size()) return unbounded;
    return classes_.shared_level(arc_back(position), path_[position]);
  }

  Hanging hanging_at(std::size_t position, Level level) const {
    std::vector<Index> arcs = classes_.members(arc_back(position), level);
    if (corner(position) < level) {
      for (const Index arc : classes_.members(path_[position], level)) arcs.push_back(arc);
    }
    return explore(arcs, level);
  }

  Hanging explore(std::vector<Index> arcs, Level level) const {
    for (const Index on_path : path_) {
      std::erase_if(arcs, [&](Index arc) { return edge_of(arc) == edge_of(on_path); });
    }
    Hanging found;
    while (!arcs.empty()) {
      const Index arc = arcs.back();
      arcs.pop_back();
      if (marks_of(arc) == mark_of(level)) found.marked.push_back(arc);
      if (!edges_[edge_of(arc)].in_tree) continue;
      ++found.size;
      for (const Index next : classes_.members(twin_of(arc), level)) {
        if (next != twin_of(arc)) arcs.push_back(next);
      }
    }
    return found;
  }

  NaiveClasses classes_;
  std::vector<EdgeState> edges_;
  std::vector<Index> path_;  // arcs from the first node towards the last
  Index num_nodes_ = 0, first_ = none, last_ = none;
};

}  // namespace decrema::dynamic
