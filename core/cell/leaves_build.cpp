// Building the leaves: their graphs, their block forests, and their patches on the level above.

#include <atomic>
#include <cstring>

#include "cell/leaves.hpp"
#include "support/in_parallel.hpp"

namespace decrema {
namespace {

constexpr Index leaves_at_once = 64, leaves_worth_a_thread = 256;

// Numbers a leaf's vertices as they appear.
class LocalNumbers {
 public:
  explicit LocalNumbers(Leaf& leaf) : leaf_(leaf) { std::memset(slots_, Leaf::nil, sizeof slots_); }

  // Returns nil if the leaf is full.
  unsigned of(Index vertex) {
    for (Index slot = vertex * 0x9E3779B1u >> 22;; slot = (slot + 1) % sizeof slots_) {
      if (slots_[slot] == Leaf::nil) {
        if (leaf_.size == Leaf::capacity) return Leaf::nil;
        leaf_.vertex[leaf_.size] = vertex;
        return slots_[slot] = static_cast<std::uint8_t>(leaf_.size++);
      }
      if (leaf_.vertex[slots_[slot]] == vertex) return slots_[slot];
    }
  }

 private:
  Leaf& leaf_;
  std::uint8_t slots_[1024];
};

// A depth-first search in which a set of neighbours does the work of a low point. It lists the
// tree's vertices in `order`, parents first, and returns how many there are. It counts each block
// that is not live at its parent.
unsigned find_blocks(Leaf& leaf, unsigned root, Mask& unseen, std::uint8_t* order) {
  struct Frame {
    unsigned vertex;
    Mask descendants, touched, open;  // `open` are the descendants in no block yet
  };
  Frame frames[Leaf::capacity];
  unsigned depth = 0, listed = 0;
  Mask ancestors = 0;
  const auto enter = [&](unsigned x) {
    frames[depth++] = {x, bit(x), leaf.neighbours[x], bit(x)};
    leaf.subtree[x] = bit(x);
    unseen ^= bit(x);
    ancestors |= bit(x);
    order[listed++] = static_cast<std::uint8_t>(x);
  };
  enter(root);
  while (true) {
    const Frame& frame = frames[depth - 1];
    if (const Mask next = leaf.neighbours[frame.vertex] & unseen) {
      enter(lowest(next));
      continue;
    }
    if (--depth == 0) return listed;
    ancestors ^= bit(frame.vertex);
    Frame& before = frames[depth - 1];
    before.descendants |= frame.descendants;
    if (frame.touched & ancestors & ~bit(before.vertex)) {
      before.touched |= frame.touched;
      before.open |= frame.open;
      continue;
    }
    const unsigned block = lowest(~leaf.used_blocks);
    leaf.used_blocks |= bit(block);
    for (Mask rest = frame.open; rest;) {
      const unsigned x = take_lowest(rest);
      leaf.block.set(x, block);
      leaf.parent.set(x, before.vertex);
    }
    leaf.subtree[before.vertex] |= frame.descendants;
    leaf.blocks_at.add(before.vertex, !(frame.descendants & leaf.boundary));
    if (at_most_one(frame.open)) leaf.bridges |= frame.open;
  }
}

}  // namespace

bool Leaves::load(std::span<const Edge> edges, const Regions& regions, Store<Place>& places) {
  leaves_.extend(regions.num_finest());
  bundles_.extend(edges.size());
  std::atomic<bool> fits = true;
  in_parallel(size(), leaves_at_once, leaves_worth_a_thread, [&](Index begin, Index end) {
    for (Index id = begin; id < end && fits; ++id)
      if (!load_leaf(id, edges, regions, places)) fits = false;
  });
  return fits;
}

bool Leaves::load_leaf(Index id, std::span<const Edge> edges, const Regions& regions,
                       Store<Place>& places) {
  if (id + 1 < size())
    for (const Index edge : regions.edges_of(id + 1)) {
      prefetch(&edges[edge]);
      prefetch(&places[edge]);
    }
  Leaf& leaf = leaves_.unlogged(id);
  leaf.clear();
  leaf.first_bundle = regions.first_position(id);
  LocalNumbers numbers(leaf);
  for (const Index edge : regions.edges_of(id)) {
    if (edges[edge].u == edges[edge].v) continue;
    const unsigned u = numbers.of(edges[edge].u), v = numbers.of(edges[edge].v);
    if (u == Leaf::nil || v == Leaf::nil) return false;
    Place& place = places.unlogged(edge);
    place.holder = id;
    place.a = static_cast<std::uint8_t>(std::min(u, v));
    place.b = static_cast<std::uint8_t>(std::max(u, v));
    if (has(leaf.neighbours[u], v)) leaf.doubled |= bit(u) | bit(v);
    leaf.neighbours[u] |= bit(v);
    leaf.neighbours[v] |= bit(u);
  }

  Index bundles = 0;
  for (unsigned x = 0; x < leaf.size; ++x) {
    leaf.bundles_before[x] = static_cast<std::uint16_t>(bundles);
    bundles += count(leaf.neighbours[x] >> x);
  }
  leaf.num_bundles = leaf.bundle_room = static_cast<std::uint16_t>(bundles);
  bool any_absent = false;
  if (bundles > 0) std::fill_n(&bundles_.unlogged(leaf.first_bundle), bundles, Bundle{});
  for (const Index edge : regions.edges_of(id)) {
    const Place place = places[edge];
    if (place.holder == none) continue;
    const unsigned earlier = count((leaf.neighbours[place.a] & (bit(place.b) - 1)) >> place.a);
    Bundle& bundle = bundles_.unlogged(leaf.first_bundle + leaf.bundles_before[place.a] + earlier);
    bundle.ids ^= edge;
    ++bundle.count;
    bundle.other = place.b;
    any_absent |= place.absent;
  }
  if (!any_absent) return true;
  for (const Index edge : regions.edges_of(id))
    if (const Place place = places[edge]; place.absent && place.holder != none)
      take_out(leaf, edge, place.a, place.b);
  return true;
}

void Leaves::build(const Regions& regions, VertexPlaces& vertices, Store<Index>& home,
                   Level& above) {
  above_ = &above;
  Index boundary_places = 0;
  for (Index id = 0; id < size(); ++id) {
    Leaf& leaf = leaves_.unlogged(id);
    for (unsigned x = 0; x < leaf.size; ++x) {
      Index& first = home.unlogged(leaf.vertex[x]);
      if (first == none) {
        first = Leaf::address(id, x);
        continue;
      }
      // Regions are in order, so a vertex's first and last leaves are the furthest apart.
      vertices.height[leaf.vertex[x]] = regions.levels_apart(first / Leaf::capacity, id);
      leaf.boundary |= bit(x);
      leaves_.unlogged(first / Leaf::capacity).boundary |= bit(first % Leaf::capacity);
      ++boundary_places;
    }
  }

  in_parallel(size(), leaves_at_once, leaves_worth_a_thread, [&](Index begin, Index end) {
    for (Index id = begin; id < end; ++id) grow_forest(leaves_.unlogged(id));
  });

  above.reserve(4 * boundary_places, 4 * boundary_places);
  std::vector<LiveNode> live;
  for (Index id = 0; id < size(); ++id) {
    while (above.num_cells() <= regions.parents(0)[id]) above.begin_cell();
    for (Mask rest = leaves_[id].live; rest;)
      census_.prefetch_vertex(leaves_[id].vertex[take_lowest(rest)]);
    draw_patches(id, vertices, live);
    take_census(leaves_[id]);
  }
}

void Leaves::grow_forest(Leaf& leaf) const {
  for (Mask unseen = leaf.all(); unseen;) {
    const unsigned root = lowest(unseen & leaf.boundary ? unseen & leaf.boundary : unseen);
    std::uint8_t order[Leaf::capacity];
    const unsigned listed = find_blocks(leaf, root, unseen, order);
    Mask live_blocks = 0;
    for (unsigned i = 1; i < listed; ++i) {
      const unsigned x = order[i];
      const bool is_live = leaf.subtree[x] & leaf.boundary;
      leaf.live |= Mask{is_live} << x;
      leaf.blocks_at.add(x, !is_live);
      live_blocks |= Mask{is_live} << leaf.block[x];
    }
    leaf.live |= leaf.boundary & bit(root);
    leaf.root.set_all(leaf.subtree[root], root);
    leaf.two_edge_top.set(root, root);
    leaf.gate.set(root, root);
    for (unsigned i = 1; i < listed; ++i) {
      const unsigned x = order[i], parent = leaf.parent[x];
      if (has(leaf.bridges, x) && are_doubled(leaf, x, parent)) leaf.bridges ^= bit(x);
      leaf.two_edge_top.set(x, has(leaf.bridges, x) ? x : leaf.two_edge_top[parent]);
      leaf.gate.set(x, has(live_blocks, leaf.block[x]) ? x : leaf.gate[parent]);
    }
  }
}

void Leaves::draw_patches(Index id, VertexPlaces& vertices, std::vector<LiveNode>& live) {
  Leaf& leaf = leaves_.unlogged(id);
  live.clear();
  const auto add_rounds = [&](Mask rounds, Index parent) {
    while (rounds) {
      const unsigned x = take_lowest(rounds);
      live.push_back({has(leaf.boundary, x) ? LiveNode::boundary : LiveNode::round, parent,
                      leaf.vertex[x], Leaf::address(id, x)});
    }
  };
  const Mask roots = leaf.parent.equal_to(Leaf::nil) & leaf.boundary;
  add_rounds(roots, none);
  for (Index i = 0; i < live.size(); ++i) {
    if (live[i].kind > LiveNode::round) continue;
    for (Mask rest = leaf.parent.equal_to(live[i].below % Leaf::capacity) & leaf.live; rest;) {
      const unsigned block = leaf.block[lowest(rest)];
      const Mask children = leaf.children_of_block(block) & rest;
      rest ^= children;
      live.push_back({LiveNode::block, i, none, block, {count(children & leaf.bridges)}});
      add_rounds(children, static_cast<Index>(live.size() - 1));
    }
  }
  above_->draft_patch(live, vertices);
  for (const LiveNode& x : live)
    (x.kind > LiveNode::round ? leaf.block_image : leaf.image)[x.below % Leaf::capacity] = x.image;
  for (Mask rest = roots; rest;) {
    const unsigned root = take_lowest(rest);
    above_->draft_size(leaf.image[root], count(leaf.subtree[root] & ~leaf.boundary));
  }
}

// Counts what no higher level will see. Until now, live vertices have their blocks in the leaf too.
void Leaves::take_census(const Leaf& leaf) {
  const Mask in_few_blocks = leaf.blocks_at.equal_to(0) | leaf.blocks_at.equal_to(1);
  census_.count_cuts({count(leaf.bridges & ~leaf.live), count(~in_few_blocks & ~leaf.live)});
  for (Mask rest = leaf.root.fixed_points() & ~leaf.boundary; rest;)
    census_.add_component({count(leaf.subtree[take_lowest(rest)])});
  for (Mask rest = leaf.live; rest;) {
    const unsigned x = take_lowest(rest);
    const bool is_in_chain = above_->link_at(leaf.image[x]) != none;
    census_.draft_blocks(leaf.vertex[x], leaf.blocks_at[x] + is_in_chain);
    if (is_in_chain) above_->draft_inner_vertex(leaf.vertex[x], leaf.image[x]);
  }
  for (Mask rest = leaf.boundary; rest;) {
    const unsigned x = take_lowest(rest);
    census_.count_ends(leaf.vertex[x], degree(leaf, x));
  }
}

}  // namespace decrema
