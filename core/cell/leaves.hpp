// The finest level as leaf cells. A vertex of a leaf is addressed as 64 * leaf + its place there.
#pragma once

#include <span>
#include <vector>

#include "cell/census.hpp"
#include "cell/leaf.hpp"
#include "cell/level.hpp"
#include "division/regions.hpp"

namespace decrema {

// Where an edge is kept: its leaf and its ends there, or its link where there are no leaves.
struct Place {
  Index holder = none;  // none for a loop, and for an edge that was gone from the start
  std::uint8_t a = 0, b = 0;
  bool removed = false;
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

  // Returns whether the edge was a bridge of its leaf.
  bool remove(Index edge, Place place);
  void expose_chain(Index from, Index to) override;

  // The two steps of `edge_between`, from an address to another vertex of its leaf.
  void prefetch_edge_index(Index from, unsigned to) const {
    prefetch(&leaves_[from / Leaf::capacity].bundles_before[std::min(from % Leaf::capacity, to)]);
  }
  void prefetch_edge(Index from, unsigned to) const {
    prefetch(&bundles_[first_bundle(leaves_[from / Leaf::capacity], from % Leaf::capacity, to)]);
  }
  void prefetch_forest(Place place) const;
  void prefetch_search(Place place) const;
  void check() const;

 private:
  // The edges from a vertex to `other`, a later one.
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

  void remove_bridge(Leaf& leaf, unsigned lower);
  void remove_live_bridge(Leaf& leaf, unsigned lower, Mask tree, Mask cut_off);
  void break_up(Leaf& leaf, Index id, unsigned a, unsigned b);
  unsigned split_block(Leaf& leaf, Index id, unsigned block, Mask inside, Mask piece, unsigned cut);
  void settle_capacity(Leaf& leaf, unsigned block);
  void expose(const Leaf& leaf, Mask inner_vertices, Mask lower_ends);

  Journal& journal_;
  Census& census_;
  Level* above_ = nullptr;
  Store<Leaf> leaves_;
  Store<Bundle> bundles_;
};

}  // namespace decrema
