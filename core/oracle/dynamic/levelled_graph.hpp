// Keeps the blocks of a multigraph by raising the levels of its non-tree edges.
//
// The graph of level i is a spanning forest with the non-tree edges of level i and above. With n
// nodes, each of its blocks that is no bridge has at most n / 2^i tree edges. Every non-tree edge
// that an erasure looks at rises a level, but for three at each level; that pays for the search.
// An edge pays for O(log n) exposures of a path.
#pragma once

#include <utility>

#include "oracle/dynamic/cover_forest.hpp"

namespace decrema::dynamic {

// `Forest` has the calls of CoverForest.
template <class Forest>
class LevelledGraph {
 public:
  static constexpr Level tree_edge = unbounded;

  Index num_nodes() const { return forest_.num_nodes(); }
  Index num_handles() const { return static_cast<Index>(levels_.size()); }
  Index num_edges() const { return num_handles() - static_cast<Index>(spare_edges_.size()); }
  bool has_edge(Index edge) const { return edge < num_handles() && levels_[edge] != uncovered; }
  Level level_of(Index edge) const { return levels_[edge]; }
  Edge ends(Index edge) const {
    return {forest_.node_of(arc_of(edge, 0)), forest_.node_of(arc_of(edge, 1))};
  }
  Index block_limit(Level level) const { return num_nodes() >> level; }
  const Forest& forest() const { return forest_; }
  std::size_t heap_bytes() const {
    return forest_.heap_bytes() + heap_bytes_of(levels_) + heap_bytes_of(spare_edges_);
  }

  // More nodes only loosen the limits.
  void add_nodes(Index count) { forest_.add_nodes(count); }

  Index insert(Index u, Index v) {
    if (spare_edges_.empty()) {
      levels_.push_back(uncovered);
      spare_edges_.push_back(num_handles() - 1);
    }
    const Index edge = spare_edges_.back();
    forest_.add_edge(edge, {u, v});
    spare_edges_.pop_back();
    if (forest_.expose(u, v)) {
      cover(edge, 0);
    } else {
      link(edge);
    }
    return edge;
  }

  void erase(Index edge) {
    spare_edges_.push_back(edge);
    const auto [u, v] = ends(edge);
    Level level = std::exchange(levels_[edge], StoredLevel{uncovered});
    forest_.expose(u, v);
    if (level == tree_edge) {
      level = forest_.last_edge_level();
      forest_.cut(edge);
      if (level != uncovered) replace(edge, level);
      forest_.expose(u, v);
    }
    forest_.remove_edge(edge);
    for (; level != uncovered; --level) {
      forest_.expose(u, v);
      if (forest_.path_level() > level) break;  // still one block, here and below
      // If both sweeps stop, each has met a block of more than half the limit. That is one block,
      // so no node between the stops cuts.
      Index from_u = u, from_v = v;
      if (!sweep(from_u, v, level)) sweep(from_v, from_u, level);
    }
  }

  bool connected(Index u, Index v) { return forest_.expose(u, v); }

  Index nearest_cut(Index u, Index v) {
    return forest_.expose(u, v) ? forest_.first_uncovered() : none;
  }

  bool biconnected(Index u, Index v) {
    return u == v || (forest_.expose(u, v) && forest_.path_level() != uncovered &&
                      forest_.last_edge_level() != uncovered);
  }

 private:
  void link(Index edge) {
    forest_.link(edge);
    levels_[edge] = tree_edge;
  }

  void cover(Index edge, Level level) {
    forest_.cover(edge, level);
    levels_[edge] = static_cast<StoredLevel>(level);
  }

  bool expose_from(Index arc) {
    return forest_.expose(forest_.node_of(arc), forest_.node_of(twin_of(arc)));
  }

  void expose_node_of(Index arc) { forest_.expose(forest_.node_of(arc), forest_.node_of(arc)); }

  // Rejoins the forest after a cut of `edge`, which is a bridge above `level` and at no other.
  // Trading it for a non-tree edge of that level changes no block at any level.
  void replace(Index edge, Level level) {
    const auto side_size = [&](int end) {
      expose_node_of(arc_of(edge, end));
      return forest_.hanging_size(arc_of(edge, end), level);
    };
    const Index first_size = side_size(0);
    const Index smaller_side = arc_of(edge, side_size(1) <= first_size);
    for (;;) {
      expose_node_of(smaller_side);
      const Index arc = forest_.find_marked(smaller_side, level, level);
      DECREMA_ASSERT(arc != none);
      if (!expose_from(arc)) return link(edge_of(arc));
      cover(edge_of(arc), level + 1);
    }
  }

  // The path lies in one block of this level as far as the forest knows, but the block has lost
  // an edge between the path's ends and may have become a chain. Splits the chain's blocks off in
  // order, moving `from` along. Returns false on stopping at an edge that cannot rise.
  bool sweep(Index& from, Index to, Level level) {
    for (;;) {
      forest_.expose(from, to);
      if (forest_.path_level() > level) return true;
      // No edge of this level passes the nodes before the first mark.
      const PathNode marked = forest_.first_marked(level);
      if (marked.node == none) {
        forest_.uncover(level);
        return true;
      }
      // Where the node may cut, only the higher class of the arc is sure to be on this side.
      const Level class_level = marked.corner == level ? level + 1 : level;
      const Index arc = forest_.find_marked(marked.arc, class_level, level);
      if (arc != none) {
        expose_from(arc);
        if (forest_.path_size(level + 1) <= block_limit(level + 1)) {
          cover(edge_of(arc), level + 1);
          continue;
        }
      }
      if (marked.node != from) {
        forest_.expose(from, marked.node);
        forest_.uncover(level);
      }
      if (arc != none) return false;
      forest_.split_last(level);
      from = marked.node;
    }
  }

  Forest forest_;
  std::vector<StoredLevel> levels_;  // uncovered for a spare handle
  std::vector<Index> spare_edges_;
};

}  // namespace decrema::dynamic
