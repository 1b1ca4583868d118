// The finest level as leaf cells. A vertex of a leaf is addressed as 64 * leaf + its place there.
// Within a leaf, every call takes constant time.
#pragma once

#include <span>
#include <vector>

#include "cell/leaf.hpp"
#include "cell/level.hpp"
#include "census/census.hpp"
#include "division/regions.hpp"

namespace decrema {

// Where an edge is kept: its leaf and its ends there, or its link where there are no leaves.
struct Place {
  Index holder = none;  // none for a loop; without leaves, also while the edge is absent
  std::uint8_t a = 0, b = 0;
  bool absent = false;
  bool removed = false;  // in its own right, and not only with one of its ends
};

class Leaves final : public Children {
 public:
  Leaves(Journal& journal, Census& census)
      : journal_(journal), census_(census), leaves_(journal), bundles_(journal) {}

  // Building (leaves_build.cpp). The first is false if a region is too large.
  // The second gives each vertex of a leaf its `home` address.
  bool load(std::span<const Edge> edges, const Regions& regions, Store<Place>& places);
  void build(const Regions& regions, VertexPlaces& vertices, Store<Index>& home, Level& above);

  Index size() const { return leaves_.size(); }
  const Leaf& operator[](Index leaf) const { return leaves_[leaf]; }

  // The one edge left between two vertices.
  Index edge_between(const Leaf& leaf, unsigned a, unsigned b) const {
    return static_cast<Index>(bundles_[find_bundle(leaf, a, b)].ids);
  }

  // A vertex's edges in that leaf.
  Index degree(const Leaf& leaf, unsigned x) const;

  void remove(Index edge, Place place);   // leaves_remove.cpp
  void restore(Index edge, Place place);  // leaves_restore.cpp

  // Adding (leaves_add.cpp).
  Index add_leaf();
  unsigned find(Index id, Index vertex) const;  // nil if the leaf does not have it
  // An isolated vertex, in a leaf that has room. It is on the boundary unless `above` is none.
  unsigned add_vertex(Index id, Index vertex, Index above);
  // Puts the vertex at that address on the boundary, and returns its node on the level above.
  Index raise(Index address);
  // Makes room for an edge that `restore` can then bring in.
  Place add_place(Index id, unsigned a, unsigned b, Index edge);

  // Of some vertices of a leaf, none of them on its boundary.
  Mass mass(const Leaf& leaf, Mask vertices) const {
    Mass sum{count(vertices)};
    if (census_.weights.exist())
      while (vertices) sum.weight += census_.weights.amount(leaf.vertex[take_lowest(vertices)]);
    return sum;
  }

  Cuts claim_chain(Index from, Index to, Image image) override;
  void log_chain(Index from, Index to) override;

  // The two steps of `edge_between`, from an address to another vertex of its leaf.
  void prefetch_edge_index(Index from, unsigned to) const {
    prefetch(&leaves_[from / Leaf::capacity].bundles_before[std::min(from % Leaf::capacity, to)]);
  }
  void prefetch_edge(Index from, unsigned to) const {
    prefetch(&bundles_[first_bundle(leaves_[from / Leaf::capacity], from % Leaf::capacity, to)]);
  }
  // The three steps to fetch what a change of an edge reads. Each reads what the last fetched.
  void prefetch_forest(Place place) const;
  void prefetch_rest(Place place) const;
  void prefetch_ends(Place place) const;
  void check() const;

 private:
  // The edges from a vertex to `other`, a later one. It is kept up to date only between two
  // doubled vertices, and says nothing while the two are not neighbours.
  struct Bundle {
    std::uint64_t ids : 28;  // their exclusive or: the id itself when one is left
    std::uint64_t count : 30;
    std::uint64_t other : 6;
  };

  static Index first_bundle(const Leaf& leaf, unsigned a, unsigned b) {
    return leaf.first_bundle + leaf.bundles_before[std::min(a, b)];
  }

  Index find_bundle(const Leaf& leaf, unsigned a, unsigned b) const {
    Index at = first_bundle(leaf, a, b);
    while (bundles_[at].other != std::max(a, b)) ++at;
    return at;
  }

  bool are_doubled(const Leaf& leaf, unsigned a, unsigned b) const {
    return has(leaf.doubled, a) && has(leaf.doubled, b) &&
           bundles_[find_bundle(leaf, a, b)].count > 1;
  }

  bool load_leaf(Index id, std::span<const Edge> edges, const Regions& regions,
                 Store<Place>& places);
  void grow_forest(Leaf& leaf) const;
  void draw_patches(Index id, VertexPlaces& vertices, std::vector<LiveNode>& live_nodes);
  void take_census(const Leaf& leaf);

  // leaves.cpp
  // Removals change little beyond the first part, and save that word by word.
  void save_forest(Leaf& leaf) {
    if (journal_.recording() && leaf.saved / 2 != journal_.epoch())
      leaves_.edit_part<LeafForest>(leaf).saved = 2 * journal_.epoch();
  }
  Leaf& edit(Index id) {
    Leaf& leaf = leaves_.unlogged(id);
    if (journal_.recording() && leaf.saved != 2 * journal_.epoch() + 1)
      leaves_.edit(id).saved = 2 * journal_.epoch() + 1;
    return leaf;
  }
  // Returns whether the two ends have another edge.
  bool take_out(Leaf& leaf, Index edge, unsigned a, unsigned b);
  void put_in(Leaf& leaf, Index edge, unsigned a, unsigned b);
  void count_ends(const Leaf& leaf, unsigned a, unsigned b, Index change) {
    for (Mask rest = (bit(a) | bit(b)) & leaf.boundary; rest;)
      census_.count_ends(leaf.vertex[take_lowest(rest)], change);
  }
  void count_block(Leaf& leaf, unsigned x, Index change);
  // Only between these two may the level above count a vertex's blocks.
  void make_live(Leaf& leaf, Mask vertices);
  void make_dead(Leaf& leaf, Mask vertices);
  void count_bridges(const Leaf& leaf, Mask lower_ends, Index change);
  void log_bridges(const Leaf& leaf, Mask lower_ends);
  void count_bridge(const Leaf& leaf, unsigned lower, Index change);

  // leaves_remove.cpp
  void remove_bridge(Leaf& leaf, Index edge, unsigned lower);
  void remove_live_bridge(Leaf& leaf, Index edge, unsigned lower, Mask tree, Mask cut_off);
  void break_up(Leaf& leaf, Index id, unsigned a, unsigned b);
  unsigned split_block(Leaf& leaf, Index id, unsigned block, Mask inside, Mask piece, unsigned cut);
  void settle_capacity(Leaf& leaf, unsigned block);

  // leaves_restore.cpp
  static Level::Port port(const Leaf& leaf, Index id, unsigned x) {
    return {has(leaf.live, x) ? leaf.image[x] : none, leaf.vertex[x], Leaf::address(id, x)};
  }
  void join_trees(Leaf& leaf, Index id, unsigned upper, unsigned lower);
  void close_cycle(Leaf& leaf, Index id, unsigned a, unsigned b);
  bool fuse_blocks(Leaf& leaf, Index id, unsigned x, unsigned joint, unsigned y, bool in_patch);
  void bring_into_patch(Leaf& leaf, Index id, unsigned gate);
  Image solid_image(Leaf& leaf, Index id, unsigned block);
  void open_chain(Leaf& leaf, unsigned top, unsigned bottom);
  static void open_gates(Leaf& leaf, Mask represented, Mask tree);

  Journal& journal_;
  Census& census_;
  Level* above_ = nullptr;
  Store<Leaf> leaves_;
  Store<Bundle> bundles_;
};

}  // namespace decrema
