// A partition of a forest into connected parts, with a label for each node: `connected` in the
// paper's appendix. A split relabels the smaller side, so all splits take O(n log n) together.
#pragma once

#include <span>
#include <vector>

#include "trees/forest.hpp"

namespace decrema {

class Parts {
 public:
  Parts(Journal& journal, const Forest& forest)
      : journal_(journal), forest_(forest), label_(journal), top_(journal) {}

  Index of(Index v) const { return label_[v]; }
  Index top(Index part) const { return top_[part]; }
  Index size() const { return top_.size(); }
  void prefetch_label(Index v) const { prefetch(&label_[v]); }

  // `order` lists parents before children. A root starts a part, as does v if `starts(v)`.
  template <class Starts>
  void build(std::span<const Index> order, Index nodes, Index capacity, Starts starts) {
    label_.reserve(capacity);
    label_.append(nodes, none);
    for (const Index v : order) {
      const Index above = forest_.parent(v);
      label_.unlogged(v) = above == none || starts(v) ? top_.push(v) : of(above);
    }
  }

  void add_node() { label_.push(none); }
  void set_label(Index v, Index part) { label_.edit(v) = part; }
  void set_top(Index part, Index v) { top_.edit(part) = v; }

  // The side that got the new label. The spans last until the next split.
  struct Side {
    Index part;
    bool is_lower;
    std::span<const Index> members;
    std::span<const Index> fringe;  // children of members that were in other parts already
  };

  // Splits a part between v and its parent, in time proportional to the smaller side and fringe.
  Side split(Index v) {
    const Index part = of(v);
    walks_[0].start(v, forest_);
    const auto goes_on = [&](Walk& walk, Index steps) {
      for (; steps > 0; --steps, ++journal_.work)
        if (!advance(walk, part, v)) return false;
      return true;
    };
    // The lower side is nearly always the smaller, so it has a head start.
    int side = 0;
    if (goes_on(walks_[0], head_start)) {
      walks_[1].start(top(part), forest_);
      for (side = 1; goes_on(walks_[side], side == 0 ? 12 : 4);) side ^= 1;
    }
    const Walk& smaller = walks_[side];
    const Index fresh = top_.push(smaller.members.front());
    if (side == 1) set_top(part, v);
    for (const Index member : smaller.members) label_.edit(member) = fresh;
    return {fresh, side == 0, smaller.members, smaller.fringe};
  }

 private:
  static constexpr Index head_start = 24;

  struct Walk {
    std::vector<Index> members, fringe;
    std::size_t head;
    Index child;  // the next one of members[head]

    void start(Index top, const Forest& forest) {
      members.assign(1, top);
      fringe.clear();
      head = 0;
      child = forest.first_child(top);
    }
  };

  // One step, or false at the end.
  bool advance(Walk& walk, Index part, Index excluded) const {
    if (walk.child == none) {
      if (++walk.head == walk.members.size()) return false;
      walk.child = forest_.first_child(walk.members[walk.head]);
      return true;
    }
    const Index child = walk.child;
    walk.child = forest_.next_sibling(child);
    // Lists are chains of cache misses, so each is started as early as it is known.
    for (const Index later : {walk.child, forest_.first_child(child)}) {
      forest_.prefetch_node(later == none ? child : later);
      prefetch_label(later == none ? child : later);
    }
    if (child != excluded) (of(child) == part ? walk.members : walk.fringe).push_back(child);
    return true;
  }

  Journal& journal_;
  const Forest& forest_;
  Store<Index> label_, top_;
  Walk walks_[2];
};

}  // namespace decrema
