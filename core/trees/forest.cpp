#include "trees/forest.hpp"

#include <iterator>
#include <new>

namespace decrema {

Forest::Ancestors Forest::characteristic_ancestors(Index u, Index v, Index root) const {
  Index x = u, y = v;
  while (x != y && std::min(size(x), size(y)) < least_on_path) {
    if (is_higher(x, y)) std::swap(x, y);
    x = parent(x);
  }
  if (x != y) {
    // The tables of the two agree from the common ancestor's rank up: five steps find it.
    Index low = rank(std::max(size(x), size(y))), high = rank(size(root));
    while (low < high) {
      const Index middle = (low + high) / 2;
      if (table(nodes_[x].path, middle + 1) == table(nodes_[y].path, middle + 1))
        high = middle;
      else
        low = middle + 1;
    }
    for (Index* at : {&x, &y})
      if (rank(size(*at)) < low) *at = parent(paths_[table(nodes_[*at].path, low)].apex);
  }
  const Index common = is_higher(x, y) ? x : y;
  return {common, u == common ? u : first_on_path(common, u),
          v == common ? v : first_on_path(common, v)};
}

void Forest::renew(Index v) {
  if (nodes_[v].path_rank > 0) leave_path(nodes_[v].path);
  nodes_.edit(v) = {};
}

void Forest::plant(Index v, Index parent, Index size, Index weight) {
  Node& node = nodes_.edit(v);
  node.size = size;
  node.load = weight;
  if (parent != none) link(v, parent);
  follow_parent(v);
}

// The two halves of a cut path keep sharing it. That is safe, since the lower half is the root's
// path of its tree, whose apex and table no query reads and no update writes.
void Forest::cut(Index v) {
  Node& node = nodes_.edit(v);
  if (node.parent == none) return;
  Node& above = nodes_.edit(node.parent);
  above.load -= node.size;
  const Index first = above.first_child;
  if (v == first)
    above.first_child = node.next;
  else
    nodes_.edit(node.previous).next = node.next;
  nodes_.edit(node.next == none ? first : node.next).previous = node.previous;
  node.parent = node.next = none;
}

void Forest::split_below(Index v, Index w, std::span<const Index> moved, Index lower_size) {
  move_all(moved, w);
  place(w, v, lower_size);
  settle({w}, nodes_[v]);
}

void Forest::split_above(Index v, Index w, std::span<const Index> moved, Index lower_size) {
  const Node split = nodes_[v];
  move_all(moved, w);
  place(w, split.parent, split.size);
  place(v, w, lower_size);
  settle({w, v}, split);
}

void Forest::split_at(Index v, Index w, Index joint, std::span<const Index> moved,
                      bool takes_parent) {
  const Node split = nodes_[v];
  const Index taken = move_all(moved, w);
  if (joint == split.parent) {
    place(w, joint, taken);
    place(v, joint, split.size - taken);
    settle({w}, split);
    settle({v}, split);
  } else if (takes_parent) {
    place(w, split.parent, split.size);
    place(v, joint, split.size - taken - size(joint));
    place(joint, w, split.size - taken);
    settle({w, joint, v}, split);
  } else {
    place(w, joint, taken);
    place(joint, v, size(joint) + taken);
    settle({joint, w}, split);
  }
}

void Forest::contract(Index v) {
  const Index above = parent(v);
  cut(v);
  move_children(v, above);
  repair_unsettled();
}

void Forest::contract_parent(Index v) {
  const Index gone = parent(v);
  const Node old = nodes_[gone];
  cut(gone);
  place(v, old.parent, old.size);
  move_children(gone, v);
  settle({v}, old);
}

void Forest::fuse_at(Index kept, Index gone, Index joint) {
  const Node old = nodes_[gone];
  cut(gone);
  if (old.parent != joint) {
    const Index rest = size(joint) - size(kept);
    place(kept, old.parent, old.size);
    place(joint, gone, rest);
    move_children(gone, kept);
    return settle({kept, joint}, old);
  }
  move_children(gone, kept);
  if (parent(kept) != joint) {
    place(joint, kept, size(joint) - old.size);
    return settle({joint}, {});
  }
  place(kept, joint, size(kept) + old.size);
  settle({kept}, rank(size(kept)) == nodes_[joint].path_rank ? nodes_[joint] : old);
}

bool Forest::plan_room(Index v, Index more, std::size_t spare, std::vector<Growth>& plan) const {
  for (Index steps = 0, next_spare = 32; v != none; v = parent(v)) {
    const Node& node = nodes_[v];
    if (node.load + more <= node.size) break;
    ++journal_.work;
    if (++steps == next_spare && steps <= spare) {
      more += steps / 8;
      next_spare *= 8;
    }
    plan.push_back({v, node.load + more});
    more -= node.size - node.load;
    if (node.parent == none && path_rank_for(node.size + more) != node.path_rank) return false;
  }
  return true;
}

// A node whose rank rises cannot meet a child of its new rank, so it looks to its parent alone.
void Forest::enlarge(std::span<const Growth> plan) {
  for (auto step = plan.rbegin(); step != plan.rend(); ++step) {
    const Index v = step->node;
    place(v, parent(v), step->size);
    if (nodes_[v].path_rank == path_rank_for(step->size)) continue;
    follow_parent(v);
    for_children_on_paths(v, [&](Index child) { repair(child); });
  }
}

void Forest::link(Index v, Index parent) {
  Node &node = nodes_.edit(v), &above = nodes_.edit(parent);
  node.parent = parent;
  above.load += node.size;
  const Index first = above.first_child;
  if (first == none) {
    above.first_child = node.previous = v;
    return;
  }
  node.previous = nodes_[first].previous;
  nodes_.edit(first).previous = v;
  if (node.size >= least_on_path) {
    node.next = first;
    above.first_child = v;
  } else {
    nodes_.edit(node.previous).next = v;
  }
}

void Forest::place(Index v, Index parent, Index size) {
  Node& node = nodes_.edit(v);
  const bool stays = node.parent == parent && (node.size < least_on_path) == (size < least_on_path);
  if (!stays)
    cut(v);
  else if (parent != none)
    nodes_.edit(parent).load += size - node.size;
  node.size = size;
  if (!stays && parent != none) link(v, parent);
}

// Returns their total size.
Index Forest::move_all(std::span<const Index> children, Index parent) {
  Index total = 0;
  for (const Index child : children) {
    cut(child);
    link(child, parent);
    total += size(child);
    if (size(child) >= least_on_path) unsettled_.push_back(child);
  }
  journal_.work += children.size();
  return total;
}

void Forest::move_children(Index from, Index to) {
  for (Index child; (child = first_child(from)) != none;) move_all({&child, 1}, to);
}

Index Forest::add_path() {
  if (paths_.in_use() >= 1 << 27) throw std::bad_alloc();  // a node has that many bits for it
  return paths_.take({});
}

void Forest::set_path(Index v, Index path, Index path_rank) {
  if (path_rank > 0) ++paths_.edit(path).members;
  Node& node = nodes_.edit(v);
  if (node.path_rank > 0) leave_path(node.path);
  node.path = path;
  node.path_rank = path_rank;
}

void Forest::leave_path(Index path) {
  if (--paths_.edit(path).members == 0) paths_.give_back(path);
}

// Puts v on its parent's path, or on a new one.
void Forest::follow_parent(Index v) {
  const Index wanted = path_rank_for(size(v)), above = parent(v);
  if (wanted == 0) return;
  highest_rank_ = std::max(highest_rank_, wanted);
  if (above != none && nodes_[above].path_rank == wanted) {
    set_path(v, nodes_[above].path, wanted);
    nodes_.edit(above).heavy = v;
    return;
  }
  set_path(v, add_path(), wanted);
  if (above != none) refresh_path(v);
}

// Gives paths to a chain of nodes whose sizes are new, and then mends the tables. A path keeps
// its identity wherever its rank survives, or tables below it would change without need.
void Forest::settle(std::initializer_list<Index> top_down, Node split) {
  bool holds_path = false;  // its last member may leave before its next one comes
  for (auto at = std::rbegin(top_down); at != std::rend(top_down); ++at) {
    const Index v = *at, wanted = path_rank_for(size(v));
    if (nodes_[v].path_rank == wanted) continue;
    if (split.path_rank > 0 && !std::exchange(holds_path, true)) ++paths_.edit(split.path).members;
    Index path = wanted == split.path_rank ? Index{split.path} : none;
    if (wanted > 0) {
      for_children_on_paths(v, [&](Index child) {
        if (nodes_[child].path_rank == wanted) path = nodes_[child].path;
        unsettled_.push_back(child);
      });
      if (path == none) path = add_path();
    }
    set_path(v, path, wanted);
  }
  if (holds_path) leave_path(split.path);
  for (const Index v : top_down)
    if (size(v) >= least_on_path) repair(v);
  repair_unsettled();
}

void Forest::repair_unsettled() {
  for (const Index v : unsettled_) repair(v);
  unsettled_.clear();
}

// Fits v to its parent, and goes on downwards for as long as tables change.
void Forest::repair(Index start) {
  if (parent(start) == none) return;
  stack_.emplace_back(start, false);
  while (!stack_.empty()) {
    auto [v, changed] = stack_.back();
    stack_.pop_back();
    ++journal_.work;
    const Index above = parent(v);
    if (nodes_[above].path_rank == nodes_[v].path_rank) {
      DECREMA_ASSERT(nodes_[above].path == nodes_[v].path);
      if (nodes_[above].heavy != v) nodes_.edit(above).heavy = v;
    } else {
      changed = refresh_path(v);
    }
    if (changed) for_children_on_paths(v, [&](Index child) { stack_.emplace_back(child, true); });
  }
}

// Returns whether the table changed.
bool Forest::refresh_path(Index apex) {
  const Node &node = nodes_[apex], &above = nodes_[node.parent];
  Path& path = paths_.edit(node.path);
  path.apex = apex;
  bool changed = false;
  for (Index k = node.path_rank + 1u; k <= highest_rank_; ++k) {
    const Index entry = k <= above.path_rank ? Index{node.path} : table(above.path, k);
    changed |= std::exchange(path.table[k - least_rank - 1], entry) != entry;
  }
  return changed;
}

void Forest::check() const {
  std::vector<Index> members(paths_.size());
  for (Index v = 0; v < nodes_.size(); ++v)
    if (nodes_[v].path_rank > 0) ++members[nodes_[v].path];
  Index paths = 0;
  for (Index path = 0; path < paths_.size(); paths += members[path++] > 0)
    DECREMA_CHECK(paths_[path].members == members[path]);
  DECREMA_CHECK(paths == paths_.in_use());

  for (Index v = 0; v < nodes_.size(); ++v) {
    const Node& node = nodes_[v];
    Index below = 0, last = none;
    for (Index c = node.first_child; c != none; last = c, c = next_sibling(c)) {
      DECREMA_CHECK(parent(c) == v);
      DECREMA_CHECK(last == none || nodes_[c].previous == last);
      DECREMA_CHECK(last == none || size(last) >= least_on_path || size(c) < least_on_path);
      below += size(c);
    }
    DECREMA_CHECK(last == none || nodes_[node.first_child].previous == last);
    DECREMA_CHECK(below <= node.size);
    if (node.parent != none || node.size < least_on_path) continue;

    // From each root down, with the table that its ancestors call for.
    std::vector<Index> pending{v};
    while (!pending.empty()) {
      const Index above = pending.back();
      pending.pop_back();
      const Index above_rank = rank(size(above)), above_path = nodes_[above].path;
      DECREMA_CHECK(nodes_[above].path_rank == above_rank);
      for_children_on_paths(above, [&](Index c) {
        pending.push_back(c);
        const Index path = nodes_[c].path;
        if (rank(size(c)) == above_rank) {
          DECREMA_CHECK(path == above_path && nodes_[above].heavy == c);
          return;
        }
        DECREMA_CHECK(paths_[path].apex == c);
        for (Index k = rank(size(c)) + 1; k <= rank(node.size); ++k)
          DECREMA_CHECK(table(path, k) == (k <= above_rank ? path : table(above_path, k)));
      });
    }
  }
}

}  // namespace decrema
