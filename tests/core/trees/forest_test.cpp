// The appendix trees against a plain array of parents, under every change, at random.

#include "trees/forest.hpp"

#include "helpers/random_graphs.hpp"
#include "trees/parts.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

struct Twins {
  Twins(Random& source, Index n) : random(source), parent(n, none), weight(n) {
    const Index reach = 1 + random.below(random.one_in(2) ? 4 : n);
    for (Index v = 0; v < n; ++v) {
      forest.add();
      parts.add_node();
      parts.set_label(v, v == 0 ? parts.add_part(0) : parts.of(0));
      weight[v] = random.below(2);
      if (v > 0) parent[v] = random.one_in(8) ? 0 : v - 1 - random.below(std::min(v, reach));
    }
    std::vector<Index> size = weight;
    for (Index v = n; v-- > 1;) size[parent[v]] += size[v];
    for (Index v = 0; v < n; ++v) forest.plant(v, parent[v], size[v], weight[v]);
  }

  std::vector<Index> path_up(Index v) const {
    std::vector<Index> path;
    for (; v != none; v = parent[v]) path.push_back(v);
    return path;
  }

  Index add_beside(Index v) {
    parent.push_back(none);
    weight.push_back(0);
    const Index w = forest.add();
    parts.add_node();
    parts.set_label(w, parts.of(v));
    return w;
  }

  // Moves some children of v, other than `except`, to w. Returns their size.
  Index move_some(Index v, Index w, Index except, std::vector<Index>& moved) {
    Index size = 0;
    for (Index c = 0; c < parent.size(); ++c) {
      if (parent[c] != v || c == except || random.one_in(2)) continue;
      moved.push_back(c);
      parent[c] = w;
      size += forest.size(c);
    }
    return size;
  }

  void take_place_of(Index v, Index w) {
    parent[w] = parent[v];
    if (parent[w] == none) parts.set_top(parts.of(v), w);
  }

  bool is_gone(Index v) const { return std::find(gone.begin(), gone.end(), v) != gone.end(); }

  void retire(Index v, Index heir) {
    std::replace(parent.begin(), parent.end(), v, heir);
    parent[v] = none;
    forest.renew(v);
    gone.push_back(v);
  }

  std::vector<Index> neighbours(Index v) const {
    std::vector<Index> found;
    for (Index x = 0; x < parent.size(); ++x)
      if (parent[x] == v || parent[v] == x) found.push_back(x);
    return found;
  }

  // Takes apart the tree of `root`, and plants it from there with exact sizes.
  void replant(Index root, Index above, Index spare) {
    std::vector<Index> order{root}, from(parent.size(), none), size = weight;
    for (std::size_t i = 0; i < order.size(); ++i)
      for (const Index x : neighbours(order[i]))
        if (x != from[order[i]]) from[x] = order[i], order.push_back(x);
    for (std::size_t i = order.size(); i-- > 1;) size[from[order[i]]] += size[order[i]];
    size[root] += spare;
    from[root] = above;
    if (above != none) make_room(above, size[root]);
    for (const Index x : order) forest.renew(x);
    for (const Index x : order) forest.plant(x, parent[x] = from[x], size[x], weight[x]);
    parts.set_top(parts.of(root), root);
  }

  void make_room(Index v, Index more) {
    std::vector<Forest::Growth> plan;
    if (forest.plan_room(v, more, parent.size(), plan)) return forest.enlarge(plan);
    replant(path_up(v).back(), none, more + random.below(2 * parent.size()));
    plan.clear();
    DECREMA_CHECK(forest.plan_room(v, more, 0, plan));
    forest.enlarge(plan);
  }

  // The changes that a restoration or an addition makes.
  void join(Index v, Index kind) {
    if (kind == 8 && parent[v] != none) {
      const Index above = parent[v];
      forest.contract_parent(v);
      take_place_of(above, v);
      retire(above, v);
    } else if (kind == 9) {
      make_room(v, 1);
      forest.add_weight(v, 1);
      ++weight[v];
    } else if (kind == 10) {
      const Index above = random.below(parent.size());
      if (is_gone(above) || path_up(above).back() == path_up(v).back()) return;
      replant(v, above, 0);
      parts.merge(v);
    } else if (const std::vector<Index> around = neighbours(v); around.size() > 1) {
      const Index kept = around[random.below(around.size())];
      const Index fused = around[random.below(around.size())];
      if (kept == fused) return;
      forest.fuse_at(kept, fused, v);
      if (fused == parent[v]) take_place_of(fused, kept);
      retire(fused, kept);
    }
  }

  void change() {
    const Index v = random.below(parent.size()), kind = random.below(joins ? 15 : 8);
    std::vector<Index> moved;
    if (is_gone(v)) return;
    if (kind >= 8) {
      join(v, kind);
    } else if (kind == 0 && parent[v] != none) {
      if (!joins && !random.one_in(4)) return;
      parts.split(v);
      forest.cut(v);
      parent[v] = none;
    } else if (kind == 1 && parent[v] != none) {
      forest.contract(v);
      retire(v, parent[v]);
    } else if (kind == 2) {
      const Index w = add_beside(v), size = move_some(v, w, none, moved);
      parent[w] = v;
      forest.split_below(v, w, moved, size);
    } else if (kind == 3) {
      const Index w = add_beside(v), size = move_some(v, w, none, moved);
      take_place_of(v, w);
      parent[v] = w;
      forest.split_above(v, w, moved, forest.size(v) - size);
    } else {
      const Index joint = kind == 4 ? parent[v] : forest.first_child(v);
      if (joint == none) return;
      const bool takes_parent = kind == 5;
      const Index w = add_beside(v);
      move_some(v, w, joint, moved);
      if (takes_parent) {
        take_place_of(v, w);
        parent[joint] = w;
      }
      parent[takes_parent ? v : w] = joint;
      forest.split_at(v, w, joint, moved, takes_parent);
    }
  }

  void compare(Index u, Index v) const {
    if (is_gone(u) || is_gone(v)) return;
    Index load = weight[u];
    for (Index c = 0; c < parent.size(); ++c) load += parent[c] == u ? forest.size(c) : 0;
    DECREMA_CHECK(forest.load(u) == load && load <= forest.size(u));
    DECREMA_CHECK(forest.parent(u) == parent[u]);
    std::vector<Index> from = path_up(u), to = path_up(v);
    const Index root = from.back();
    DECREMA_CHECK(parts.top(parts.of(u)) == root);
    DECREMA_CHECK((parts.of(u) == parts.of(v)) == (root == to.back()));
    if (root != to.back()) return;
    Index common = root;
    for (; !from.empty() && !to.empty() && from.back() == to.back(); to.pop_back()) {
      common = from.back();
      from.pop_back();
    }
    const Forest::Ancestors found = forest.characteristic_ancestors(u, v, root);
    DECREMA_CHECK(found.common == common);
    DECREMA_CHECK(found.towards_u == (from.empty() ? u : from.back()));
    DECREMA_CHECK(found.towards_v == (to.empty() ? v : to.back()));
    if (u != v) DECREMA_CHECK(forest.first_on_path(u, v) == (u == common ? to.back() : parent[u]));
  }

  Random& random;
  const bool joins = random.one_in(2);
  Journal journal;
  Forest forest{journal};
  Parts parts{journal, forest};
  std::vector<Index> parent, weight, gone;
};

void agrees_with_its_twin(std::uint64_t seed) {
  Random random(seed);
  const Index n = 1 + random.below(random.one_in(4) ? 200 : 30);
  Twins twins(random, n);
  for (Index step = 0; step < 2 * n; ++step) {
    twins.change();
    twins.forest.check();
    for (int i = 0; i < 8; ++i)
      twins.compare(random.below(twins.parent.size()), random.below(twins.parent.size()));
  }
}

// A star of stars is split one child at a time, which lowers the centre through every rank.
void work_is_near_linear(Index n, bool upwards) {
  constexpr Index arm = 8;
  Journal journal;
  Forest forest(journal);
  forest.plant(forest.add(), none, n * arm, 0);
  for (Index v = 1; v <= n * arm; ++v)
    forest.plant(forest.add(), v <= n ? 0 : 1 + v % n, v <= n ? arm : 1, 1);
  for (Index v = 1; v + 1 < n; v += 2) {
    const Index moved = v + 1;
    forest.split_at(0, forest.add(), v, {&moved, 1}, upwards);
  }
  forest.check();
  DECREMA_CHECK(journal.work <= 8 * n);
}

}  // namespace

int main() {
  for (std::uint64_t seed = 0; seed < 500; ++seed) agrees_with_its_twin(seed);
  for (const Index n : {1 << 8, 1 << 14})
    for (const bool upwards : {false, true}) work_is_near_linear(n, upwards);
}
