// A partition of a forest into connected parts, with a label for each node: `connected` in the
// paper's appendix. A split or a merge relabels the smaller side, so a run of either kind
// takes O(n log n). Reading is O(1).
#pragma once

#include <span>
#include <vector>

#include "trees/forest.hpp"

namespace decrema {

class Parts {
 public:
  Parts(Journal& journal, const Forest& forest, RawStore* rows = nullptr)
      : journal_(journal), forest_(forest), label_(journal, rows), top_(journal) {}

  Index of(Index v) const { return label_[v]; }
  Index top(Index part) const { return top_[part]; }
  void prefetch_label(Index v) const { prefetch(&label_[v]); }

  void add_node() { label_.push(none); }
  void set_label(Index v, Index part) { label_.edit(v) = part; }
  void set_top(Index part, Index v) { top_.edit(part) = v; }
  Index add_part(Index top) { return top_.take(top); }
  void release(Index part) { top_.give_back(part); }
  Index in_use() const { return top_.in_use(); }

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
    const bool is_lower = lower_is_smaller(v);
    const Walk& smaller = walks_[!is_lower];
    const Index fresh = add_part(smaller.members.front());
    if (!is_lower) set_top(part, v);
    for (const Index member : smaller.members) set_label(member, fresh);
    return {fresh, is_lower, smaller.members, smaller.fringe};
  }

  // Merges the part whose top is v with its parent's, in the same time. Returns whether it is the
  // lower one that has lost its label.
  bool merge(Index v) {
    const Index lower = of(v), upper = of(forest_.parent(v));
    const bool is_lower = lower_is_smaller(v);
    for (const Index member : walks_[!is_lower].members)
      set_label(member, is_lower ? upper : lower);
    if (!is_lower) set_top(lower, top(upper));
    release(is_lower ? lower : upper);
    return is_lower;
  }

 private:
  static constexpr Index head_start = 24;

  // Walks the two sides of the edge above v in turns, until one has been listed whole.
  bool lower_is_smaller(Index v) {
    const Index parts[2] = {of(v), of(forest_.parent(v))};
    const auto goes_on = [&](int side, Index steps) {
      for (; steps > 0; --steps, ++journal_.work)
        if (!advance(walks_[side], parts[side], v)) return false;
      return true;
    };
    // The lower side is nearly always the smaller, so it has a head start.
    walks_[0].start(v, forest_);
    if (!goes_on(0, head_start)) return true;
    walks_[1].start(top(parts[1]), forest_);
    int side = 1;
    while (goes_on(side, side == 0 ? 12 : 4)) side ^= 1;
    return side == 0;
  }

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
  Column<Index> label_;
  Pool<Index> top_;
  Walk walks_[2];
};

}  // namespace decrema
