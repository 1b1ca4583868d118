// The paper's appendix trees: a rooted forest under splits, contractions and cuts, with
// first-on-path and characteristic ancestors in worst-case constant time.
//
// A node's size is the weight below it. Cuts leave sizes as they are, so no operation changes the
// size of a node that it does not name. A node's rank is floor(log2(size)), and a path is a maximal
// chain of equal rank: two children cannot both have their parent's rank. Each path has a table
// whose entry k is its highest ancestor path of rank below k. A table changes only when a rank
// appears among, or vanishes from, the path's ancestors, and each rank does either at most once.
// So all updates together take O(n log n) table writes, besides the children that they move.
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
  explicit Forest(Journal& journal)
      : journal_(journal), nodes_(journal), apex_(journal), tables_(journal) {}

  // `order` lists parents before children. A node that it omits stands alone.
  void build(std::span<const Index> order, std::span<const Index> parent,
             std::span<const Index> weight, Index capacity);

  Index parent(Index v) const { return nodes_[v].parent; }
  Index size(Index v) const { return nodes_[v].size; }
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
      const Index apex = apex_[table(nodes_[to].path, rank(start.size))];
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
  // Makes a lone node as new, and a leaf of `parent` unless that is none.
  void renew(Index v, Index parent);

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

  void check() const;

 private:
  static constexpr Index least_rank = 2, least_on_path = 1 << least_rank;

  // Children that are on paths come first. The first child's `previous` is the last child.
  struct Node {
    Index parent = none, size = 0, path = none;
    Index heavy = none;  // the child on the same path; stale where there is none
    Index first_child = none, next = none, previous = none;
    Index path_rank = 0;  // lags behind the size during an update
  };

  static Index rank(Index size) { return static_cast<Index>(std::bit_width(size | 1)) - 1; }
  std::size_t slot(Index path, Index k) const {
    return std::size_t{path} * table_width_ + k - least_rank - 1;
  }
  Index table(Index path, Index k) const { return tables_[slot(path, k)]; }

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
  Index add_path();
  void settle(std::initializer_list<Index> top_down, Node split);
  void repair(Index v);
  bool refresh_path(Index apex);

  Journal& journal_;
  Store<Node> nodes_;
  Store<Index> apex_, tables_;
  Index table_width_ = 0;
  std::vector<Index> unsettled_;  // nodes on paths whose parent, or parent's path, is new
  std::vector<std::pair<Index, bool>> stack_;
};

}  // namespace decrema
