// The paper's appendix trees: a rooted forest under splits, contractions and cuts, with
// first-on-path and characteristic ancestors in worst-case constant time. Beyond the paper, splits
// can be taken back, and trees planted below others.
//
// A node's size is at least the weight below it. A cut leaves sizes as they are, and so leaves room
// for a tree to return. A node's rank is floor(log2(size)), and a path is a maximal chain of equal
// rank: two children cannot both have their parent's rank. Each path has a table whose entry k, up
// to the root's rank, is its highest ancestor path of rank below k. A table changes only when a
// rank appears among, or vanishes from, the path's ancestors. Until a split is taken back or a node
// enlarged, each rank does either at most once, so all updates together take O(n log n) table
// writes, besides the children that they move. Any one update takes at most O(log n) for each node
// of its tree.
//
// Nodes of size below 4 are on no path, and queries step over them. Queries also step along chains
// of equal size, which the caller keeps short.
#pragma once

#include <bit>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include "support/store.hpp"

namespace decrema {

class Forest {
 public:
  // With `rows`, its nodes are a column of that store.
  explicit Forest(Journal& journal, RawStore* rows = nullptr)
      : journal_(journal), nodes_(journal, rows), paths_(journal) {}

  void reserve(Index nodes) { nodes_.reserve(nodes); }

  Index parent(Index v) const { return nodes_[v].parent; }
  Index size(Index v) const { return nodes_[v].size; }
  Index load(Index v) const { return nodes_[v].load; }  // its own weight and its children's sizes
  Index first_child(Index v) const { return nodes_[v].first_child; }
  Index next_sibling(Index v) const { return nodes_[v].next; }

  void prefetch_node(Index v) const { prefetch(&nodes_[v]); }

  // The node after `from` on the path to `to`, another node of its tree. O(1).
  Index first_on_path(Index from, Index to) const {
    const Node& start = nodes_[from];
    if (size(to) > start.size) return start.parent;
    while (size(to) < least_on_path) {
      const Index above = parent(to);
      if (above == from) return to;
      if (above == none || size(above) > start.size) return start.parent;
      to = above;
    }
    if (rank(size(to)) < rank(start.size)) {
      const Index apex = paths_[table(nodes_[to].path, rank(start.size))].apex;
      to = parent(apex);
      if (to == from) return apex;
    }
    return nodes_[to].path == start.path && is_higher(from, to) ? start.heavy : start.parent;
  }

  // The nearest common ancestor of two nodes of one tree, and its child towards each, or itself
  // where it is that node. O(1).
  struct Ancestors {
    Index common, towards_u, towards_v;
  };
  Ancestors characteristic_ancestors(Index u, Index v, Index root) const;

  // A new node, alone and without weight.
  Index add() { return nodes_.push({}); }
  // Makes a node as new. It is alone, or else all of its tree is renewed.
  void renew(Index v);
  // Gives a new node its size and own weight, below a parent that has room for it or as a root.
  void plant(Index v, Index parent, Index size, Index weight);
  Index num_nodes() const { return nodes_.size(); }

  // Makes v a root. O(1).
  void cut(Index v);

  // Splits v by a lone node w, which takes the children `moved`. In the first, w is a child of v
  // with the given size. In the second, w takes the place of v, and v is its child with that size.
  void split_below(Index v, Index w, std::span<const Index> moved, Index lower_size);
  void split_above(Index v, Index w, std::span<const Index> moved, Index lower_size);

  // Splits v, which has no weight of its own, into v and a lone node w that are both next to
  // `joint`, a neighbour of v. w takes the children `moved`, and v's parent if `takes_parent`.
  void split_at(Index v, Index w, Index joint, std::span<const Index> moved, bool takes_parent);

  // Hands the children of v to its parent, and leaves v alone.
  void contract(Index v);
  // Hands the place of v's parent and its other children to v, and leaves that parent alone.
  void contract_parent(Index v);
  // The inverse of `split_at`: `kept` takes over the neighbours of `gone`, which is left alone.
  void fuse_at(Index kept, Index gone, Index joint);

  // Appends the new sizes, from v upwards, that give v room for `more`. False if the root would
  // change its rank: no table has an entry for that, so the tree has to be planted anew. Up to
  // `spare` steps above v, it leaves further room at ever greater distances.
  struct Growth {
    Index node, size;
  };
  bool plan_room(Index v, Index more, std::size_t spare, std::vector<Growth>& plan) const;
  // Each node is followed by its parent, and the last has room above it.
  void enlarge(std::span<const Growth> plan);
  void add_weight(Index v, Index weight) { nodes_.edit(v).load += weight; }

  void check() const;

 private:
  static constexpr Index least_rank = 2, least_on_path = 1 << least_rank;

  // Children that are on paths come first. The first child's `previous` is the last child.
  struct Node {
    Index parent = none, size = 0, load = 0;
    Index heavy = none;  // the child on the same path; stale where there is none
    Index first_child = none, next = none, previous = none;
    Index path : 27 = 0;
    Index path_rank : 5 = 0;  // 0 on no path; lags behind the size during an update
  };

  struct Path {
    Index apex = none, members = 0;
    Index table[32 - least_rank] = {};
  };

  static Index rank(Index size) { return static_cast<Index>(std::bit_width(size | 1)) - 1; }
  static Index path_rank_for(Index size) { return size < least_on_path ? 0 : rank(size); }
  Index table(Index path, Index k) const { return paths_[path].table[k - least_rank - 1]; }

  // Whether u is a proper ancestor of v, given that one of them is an ancestor of the other.
  bool is_higher(Index u, Index v) const {
    if (size(u) != size(v)) return size(u) > size(v);
    do v = parent(v);
    while (v != u && v != none && size(v) == size(u));
    return v == u;
  }

  template <class Visit>
  void for_children_on_paths(Index v, Visit visit) const {
    for (Index c = first_child(v); c != none && size(c) >= least_on_path; c = next_sibling(c))
      visit(c);
  }

  void link(Index v, Index parent);
  void place(Index v, Index parent, Index size);
  Index move_all(std::span<const Index> children, Index parent);
  void move_children(Index from, Index to);
  Index add_path();
  void set_path(Index v, Index path, Index path_rank);
  void leave_path(Index path);
  void follow_parent(Index v);
  void settle(std::initializer_list<Index> top_down, Node split);
  void repair_unsettled();
  void repair(Index v);
  bool refresh_path(Index apex);

  Journal& journal_;
  Column<Node> nodes_;
  Pool<Path> paths_;
  Index highest_rank_ = 0;        // of any node so far
  std::vector<Index> unsettled_;  // nodes on paths whose parent, or parent's path, is new
  std::vector<std::pair<Index, bool>> stack_;
};

}  // namespace decrema
