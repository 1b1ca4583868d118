// Disjoint paths of a forest, each in a splay tree that sums its nodes' loads and changes their
// corner levels lazily. A corner is the pair of path edges at an inner node.
// A splay takes O(log n) rotations amortised, of O(log n) each.
#pragma once

#include <utility>

#include "oracle/dynamic/levels.hpp"

namespace decrema::dynamic {

class SplayPaths {
 public:
  // Levels up to `limit` become `value`, which is at most `limit`.
  struct Relevel {
    StoredLevel limit = uncovered - 1, value = uncovered - 1;

    StoredLevel operator()(StoredLevel level) const { return level <= limit ? value : level; }
  };

  // A node's fields are current once it is splayed. `pending` and `flipped` are owed to its
  // children.
  struct Node {
    Index parent = none;  // at a root: none, or `hanging` + the arc that the path hangs from
    Index child[2] = {none, none};
    Index arc[2] = {none, none};  // to the node before and the node after
    Marks marks = 0, subtree_marks = 0;
    StoredLevel corner = unbounded, subtree_corner = unbounded;
    StoredLevel settled_corner = unbounded;  // the level that the arcs' classes show
    Relevel pending;
    bool flipped = false;
  };

  static constexpr Index hanging = Index{1} << 31;

  SplayPaths() : nodes_(1) { rows_.append(2, 0); }

  Index size() const { return static_cast<Index>(nodes_.size() - 1); }
  void add_nodes(Index count) {
    rows_.append(2 * count, 1);
    reserve_more(nodes_, count);
    nodes_.resize(nodes_.size() + count);
    work_ += std::uint64_t{2} * count * rows_.levels();
  }

  // The first entry stands for none: an empty subtree.
  Node& operator[](Index node) { return nodes_[Index(node + 1)]; }
  const Node& operator[](Index node) const { return nodes_[Index(node + 1)]; }
  Quad* sizes(Index node) { return rows_[2 * (node + 1)]; }
  Quad* subtree_sizes(Index node) { return rows_[2 * (node + 1) + 1]; }
  bool is_root(Index node) const { return (*this)[node].parent >= hanging; }

  void flip(Index root) {
    Node& node = (*this)[root];
    std::swap(node.child[0], node.child[1]);
    std::swap(node.arc[0], node.arc[1]);
    node.flipped = !node.flipped;
  }

  void relevel(Index root, Relevel change) {
    Node& node = (*this)[root];
    if (node.subtree_corner > change.limit) return;
    node.subtree_corner = change.value;
    node.corner = change(node.corner);
    node.pending = {std::max(node.pending.limit, change.limit), change(node.pending.value)};
  }

  void push_down(Index index) {
    Node& node = (*this)[index];
    if (node.flipped) {
      for (Index child : node.child) flip(child);
      node.flipped = false;
    }
    if (node.pending.limit >= uncovered) {
      for (Index child : node.child) relevel(child, node.pending);
      node.pending = {};
    }
  }

  void add_up(Index index) {
    Node& node = (*this)[index];
    const Node &left = (*this)[node.child[0]], &right = (*this)[node.child[1]];
    node.subtree_marks = node.marks | left.subtree_marks | right.subtree_marks;
    node.subtree_corner = std::min({node.corner, left.subtree_corner, right.subtree_corner});
    const Quad *own = sizes(index), *a = subtree_sizes(node.child[0]),
               *b = subtree_sizes(node.child[1]);
    Quad* sum = subtree_sizes(index);
    for (int i = 0; i < rows_.width(); ++i) sum[i] = own[i] + a[i] + b[i];
    work_ += rows_.levels();
  }

  void attach(Index parent, int side, Index child) {
    (*this)[parent].child[side] = child;
    (*this)[child].parent = parent;
  }

  // What an ancestor owes applies to a whole subtree whatever its shape, so it is enough to push
  // down at the nodes that rotate.
  void splay(Index node) {
    ++work_;
    if (is_root(node)) return push_down(node);
    do {
      const Index parent = (*this)[node].parent;
      const Index top = is_root(parent) ? parent : (*this)[parent].parent;
      const Index above = (*this)[top].parent;
      push_down(top);
      push_down(parent);
      push_down(node);
      // The node's sums wait until the end, but `relevel` reads this one on the way.
      (*this)[node].subtree_corner = (*this)[top].subtree_corner;
      const int side = (*this)[parent].child[1] == node;
      attach(parent, side, (*this)[node].child[!side]);
      if (top != parent) {
        const int top_side = (*this)[top].child[1] == parent;
        const Index receiver = top_side == side ? parent : node;
        attach(top, top_side, (*this)[receiver].child[!top_side]);
        attach(receiver, !top_side, top);
        add_up(top);
      }
      attach(node, !side, parent);
      add_up(parent);
      (*this)[node].parent = above;
      if (above < hanging) (*this)[above].child[(*this)[above].child[1] == top] = node;
      ++work_;
    } while (!is_root(node));
    add_up(node);
  }

  // These splay and return the first such node of the path, else none.
  Index first_corner_below(Index root, Level level) {
    return first(root, &Node::corner, &Node::subtree_corner, [=](Level at) { return at < level; });
  }
  Index first_marked(Index root, Level level) {
    return first(root, &Node::marks, &Node::subtree_marks,
                 [=](Marks marks) { return (marks & mark_of(level)) != 0; });
  }

  void widen() { work_ += rows_.widen(); }
  std::uint64_t work() const { return work_; }
  std::size_t heap_bytes() const { return heap_bytes_of(nodes_) + rows_.heap_bytes(); }

 private:
  template <class Field, class Wanted>
  Index first(Index index, Field Node::* own, Field Node::* subtree, Wanted wanted) {
    if (!wanted((*this)[index].*subtree)) return none;
    for (;; ++work_) {
      push_down(index);
      const Node& node = (*this)[index];
      if (wanted((*this)[node.child[0]].*subtree)) {
        index = node.child[0];
      } else if (wanted(node.*own)) {
        splay(index);
        return index;
      } else {
        index = node.child[1];
      }
    }
  }

  std::vector<Node> nodes_;
  Rows rows_;
  std::uint64_t work_ = 0;
};

}  // namespace decrema::dynamic
