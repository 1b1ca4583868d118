#include "oracle/dynamic/arc_classes.hpp"

namespace decrema::dynamic {

ArcClasses::ArcClasses() : items_(1) { rows_.append(1, 0); }

void ArcClasses::add_edge(Index edge, Edge ends) {
  const Index first = arc_of(edge, 0);
  if (first + 1 == items_.size()) {
    reserve_more(items_, 4);
    items_.resize(items_.size() + 4);
    release_joint(first + 3);
    release_joint(first + 2);
  }
  at(first) = {.child = {ends.u, none}, .level = unbounded};
  at(first + 1) = {.child = {ends.v, none}, .level = unbounded};
  ++work_;
}

void ArcClasses::remove(Index arc) {
  lift(arc);
  if (at(arc).parent != none) add_up_above(detach(arc));
  release_row(at(arc));
  at(arc).marks = 0;
}

void ArcClasses::load(Index arc, Marks marks, const Quad* sizes) {
  Item& item = at(arc);
  if (sizes) {
    if (item.row == zero_row) item.row = take_row();
    Quad* row = rows_[item.row];
    for (int i = 0; i < rows_.width(); ++i) row[i] = sizes[i];
    work_ += levels();
  } else {
    release_row(item);
  }
  item.marks = marks;
  pay_for_walk(arc, add_up_above(arc));
}

void ArcClasses::unite(Index a, Index b, Level level) {
  DECREMA_ASSERT(node_of(a) == node_of(b) && !has_sizes(a) && !has_sizes(b));
  lift(a);
  lift(b);
  // The largest classes that hold one arc and not the other.
  Index top_a = a, top_b = b;
  for (;;) {
    const Level next = std::max(level_above(top_a), level_above(top_b));
    if (next == uncovered) break;
    const Index above_a = class_of(top_a, next), above_b = class_of(top_b, next);
    if (above_a == above_b) {
      if (next >= level) return;
      detach(top_b);
      break;
    }
    top_a = above_a;
    top_b = above_b;
  }
  const Index above = at(top_a).parent;

  // Merge the two chains of joints below them by level, each joint with its other subtree.
  Index below[2] = {class_of(a, level + 1), class_of(b, level + 1)};
  at(top_a).parent = none;
  Index next[2] = {at(below[0]).parent, at(below[1]).parent};
  Index merged = take_joint(level);
  adopt(merged, below[0], below[1]);
  add_up(merged);
  while (next[0] != none || next[1] != none) {
    const int side = at(next[1]).level > at(next[0]).level;
    const Index joint = next[side];
    next[side] = at(joint).parent;
    replace_child(joint, below[side], merged);
    add_up(joint);
    merged = below[side] = joint;
  }
  replace_child(above, top_a, merged);
  add_up_above(merged);
}

void ArcClasses::separate(Index arc, Level from, Level to) {
  lift(arc);
  const Index inner = class_of(arc, from + 1), joint = at(inner).parent;
  DECREMA_ASSERT(at(joint).level == from && level_above(joint) <= to);
  if (to == uncovered) {
    detach(inner);
  } else {
    at(joint).level = static_cast<StoredLevel>(to);
  }
}

Index ArcClasses::class_of(Index arc, Level level) {
  Index top = arc;
  for (++work_; level_above(top) >= level; ++work_) top = at(top).parent;
  return top;
}

Index ArcClasses::class_size(Index arc, Level level) {
  lift(arc);
  return counter(rows_[at(class_of(arc, level)).row], level);
}

Index ArcClasses::find_marked(Index arc, Level class_level, Level level) {
  lift(arc);
  const Marks mark = mark_of(level);
  Index item = class_of(arc, class_level);
  if (!(at(item).marks & mark)) return none;
  unsigned steps = 0;
  for (; at(item).level != unbounded; ++steps) {
    const Index* child = at(item).child;
    item = child[at(child[0]).marks & mark ? 0 : 1];
  }
  pay_for_walk(item, steps);
  return item;
}

Level ArcClasses::gather(Index a, Index b, Marks& marks, Quad* sizes) {
  for (int i = 0; i < rows_.width(); ++i) sizes[i] = Quad::filled(1);
  Marks found = 0;
  Level shared = uncovered;
  Index top_a = a, top_b = b;
  Level above_a = level_above(a), above_b = level_above(b);
  unsigned steps_a = 0, steps_b = 0, written = levels();
  for (Level level; (level = std::max(above_a, above_b)) != uncovered;) {
    for (; above_a == level; ++steps_a) above_a = level_above(top_a = at(top_a).parent);
    for (; above_b == level; ++steps_b) above_b = level_above(top_b = at(top_b).parent);
    if (top_a == top_b) {
      shared = level;
      top_b = none;
      above_b = uncovered;
    }
    found = overlay(at(top_a).marks | at(top_b).marks, found, level);
    overlay_sum(sizes, rows_[at(top_a).row], rows_[at(top_b).row], 1, level);
    written += level + 1;
  }
  marks = found;
  work_ += written;
  pay_for_walk(a, steps_a);
  pay_for_walk(b, steps_b);
  return shared;
}

std::size_t ArcClasses::heap_bytes() const { return heap_bytes_of(items_) + rows_.heap_bytes(); }

void ArcClasses::check() const {
  DECREMA_CHECK(at(none).parent == none && at(none).level == uncovered && at(none).marks == 0);
  for (Level level = 0; level < levels(); ++level) {
    DECREMA_CHECK(counter(rows_[zero_row], level) == 0);
  }
  for (Index index = 0; index + 1 < items_.size(); ++index) {
    const Item& item = at(index);
    if (item.level == uncovered) continue;
    const Item& parent = at(item.parent);
    DECREMA_CHECK(item.parent == none || parent.child[0] == index || parent.child[1] == index);
    DECREMA_CHECK(parent.level <= item.level);
    if (item.level == unbounded) continue;
    const Item &a = at(item.child[0]), &b = at(item.child[1]);
    DECREMA_CHECK(&a != &b && a.parent == index && b.parent == index);
    DECREMA_CHECK(item.marks == (a.marks | b.marks));
    for (Level level = 0; level <= item.level; ++level) {
      DECREMA_CHECK(counter(rows_[item.row], level) ==
                    counter(rows_[a.row], level) + counter(rows_[b.row], level));
    }
  }
}

bool ArcClasses::carries(Index arc, Marks marks, const Quad* sizes) const {
  for (Level level = 0; level <= level_of(arc); ++level) {
    if ((at(arc).marks ^ marks) & mark_of(level)) return false;
    if (counter(rows_[at(arc).row], level) != counter(sizes, level)) return false;
  }
  return true;
}

inline Index ArcClasses::sibling(Index item) const {
  const Index* child = at(at(item).parent).child;
  return child[0] ^ child[1] ^ item;
}

inline Index ArcClasses::take_row() {
  if (spare_row_ == none) {
    rows_.append(1, 0);
    return rows_.size() - 1;
  }
  const Index row = spare_row_;
  spare_row_ = rows_[row]->lane[0];
  return row;
}

inline void ArcClasses::release_row(Item& item) {
  if (item.row == zero_row) return;
  rows_[item.row]->lane[0] = spare_row_;
  spare_row_ = item.row;
  item.row = zero_row;
}

// There are as many joints as arcs, so one is always spare.
inline Index ArcClasses::take_joint(Level level) {
  const Index row = take_row(), joint = spare_joint_;
  spare_joint_ = at(joint).parent;
  at(joint) = {.row = row, .level = static_cast<StoredLevel>(level)};
  return joint;
}

inline void ArcClasses::release_joint(Index joint) {
  release_row(at(joint));
  at(joint) = {.parent = spare_joint_};
  spare_joint_ = joint;
}

inline void ArcClasses::adopt(Index joint, Index a, Index b) {
  at(joint).child[0] = a;
  at(joint).child[1] = b;
  at(a).parent = at(b).parent = joint;
}

inline void ArcClasses::replace_child(Index joint, Index old_child, Index new_child) {
  at(new_child).parent = joint;
  if (joint != none) at(joint).child[at(joint).child[1] == old_child] = new_child;
}

// Counters above a joint's level mean nothing, and are never read.
inline void ArcClasses::add_up(Index joint) {
  Item& item = at(joint);
  const Item &a = at(item.child[0]), &b = at(item.child[1]);
  item.marks = a.marks | b.marks;
  Quad* sum = rows_[item.row];
  const Quad *row_a = rows_[a.row], *row_b = rows_[b.row];
  for (int i = 0; i < rows_.width(); ++i) sum[i] = row_a[i] + row_b[i];
  work_ += levels();
}

// Returns the item's depth.
inline unsigned ArcClasses::add_up_above(Index item) {
  unsigned steps = 0;
  for (Index joint = at(item).parent; joint != none; joint = at(joint).parent, ++steps) {
    add_up(joint);
  }
  return steps;
}

// Cuts the item off. Its sibling, which is returned, takes their joint's place. The sums above
// are left to the caller.
Index ArcClasses::detach(Index item) {
  const Index joint = at(item).parent, other = sibling(item);
  replace_child(at(joint).parent, joint, other);
  at(item).parent = none;
  release_joint(joint);
  return other;
}

// Leaves one joint of each level above the arc. Children have no order, so every step of this
// splay is a zig-zig but the last of a level. The top joint of a class stays on top.
void ArcClasses::lift(Index arc) {
  for (Index item = arc; at(item).parent != none; ++work_) {
    const Index low = at(item).parent, middle = at(low).parent;
    if (at(middle).level != at(low).level) {
      item = low;
      continue;
    }
    const Index high = at(middle).parent, first = sibling(item), second = sibling(low);
    if (at(high).level == at(low).level) {
      adopt(low, second, sibling(middle));
      add_up(low);
      adopt(middle, first, low);
      add_up(middle);
      adopt(high, item, middle);
    } else {
      adopt(low, first, second);
      add_up(low);
      adopt(middle, item, low);
    }
  }
}

// A short walk costs less than the splay that would pay for it.
inline void ArcClasses::pay_for_walk(Index arc, unsigned steps) {
  constexpr unsigned short_walk = 6;
  work_ += steps + 1;
  if (steps > short_walk) lift(arc);
}

}  // namespace decrema::dynamic
