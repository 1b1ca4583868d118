// The counts of the whole graph. The cells report each change, in O(1), so reading one is O(1) too.
//
// A chain of blocks that is a link of some level counts as one block at each vertex inside it. So
// such a vertex is in one block more than its count says while the link is exposed, which is when
// it lies on no cycle of the whole graph. A link carries the number of bridges and articulation
// points that its exposure adds, and exposing it never walks the chain.
//
// Most changes would fetch a vertex's record for nothing else, so its leaf has the blocks of a
// vertex that is not live, and the edges of one that is not on its boundary.
#pragma once

#include "census/change_log.hpp"
#include "census/cuts.hpp"
#include "census/sizes.hpp"
#include "census/weights.hpp"

namespace decrema {

class Census {
 public:
  struct Totals {
    Index nodes, edges, components, largest, bridges, articulation_points;
    std::uint64_t connected_pairs;
    bool operator==(const Totals&) const = default;
  };

  // Over the remaining nodes; and over the components whose weight is positive.
  struct Sums {
    Amount total, shortfall;
  };

  // The link whose chain has a vertex inside it: a level, and a ticket there or none.
  struct Chain {
    Index ticket = none;
    int level = 0;
    explicit operator bool() const { return ticket != none; }
  };

  struct Vertex {
    Index degree = 0, blocks = 0;
    Chain chain = {};
  };

  Census(Journal& journal, Index num_nodes)
      : weights(journal), totals_(journal), sums_(journal), vertices_(journal), sizes_(journal) {
    totals_.push({});
    sums_.push({});
    add_vertices(num_nodes);
  }

  Weights weights;
  ChangeLog changes;

  const Totals& totals() const { return totals_[0]; }
  const Sums& sums() const { return sums_[0]; }
  Index second_largest() const {
    const Index largest = totals().largest;
    return sizes_.count(largest) > 1 ? largest : sizes_.below(largest);
  }
  const Vertex& vertex(Index v) const { return vertices_[v]; }
  void prefetch_vertex(Index v) const { prefetch(&vertices_[v]); }

  // They are in no component yet.
  void add_vertices(Index count) {
    vertices_.append(count, {});
    sizes_.allow(vertices_.size());
  }

  void count_edges(Index change) { totals_.edit(0).edges += change; }
  void count_ends(Index v, Index change) { vertices_.edit(v).degree += change; }

  // For a vertex that is in no chain yet.
  void draft_blocks(Index v, Index count) {
    Index& blocks = vertices_.edit(v).blocks;
    totals_.edit(0).articulation_points += (blocks < 2) & (blocks + count >= 2);
    blocks += count;
  }

  // From here on, a change is 1 or minus_one.

  // Whoever calls this tells the change log what is behind the numbers.
  void count_cuts(Cuts cuts) {
    Totals& totals = totals_.edit(0);
    totals.bridges += cuts.bridges;
    totals.articulation_points += cuts.points;
  }
  void count_bridge(Index edge, Index change) {
    totals_.edit(0).bridges += change;
    if (changes.is_open()) changes.flip_edge(edge);
  }
  void count_point(Index v, Index change) {
    totals_.edit(0).articulation_points += change;
    if (changes.is_open()) changes.flip_node(v);
  }

  static bool flips_point(Index blocks_after, Index change) {
    return blocks_after == (change == 1 ? 2 : 1);
  }
  void take_over_blocks(Index v, Index blocks) { vertices_.edit(v).blocks = blocks; }
  // Counts a block at the vertex. Returns true if that changes the points of the chain that it is
  // in: the caller then counts the point, unless the chain is exposed.
  [[nodiscard]] bool count_block(Index v, Index change) {
    Vertex& at = vertices_.edit(v);
    const bool flips = flips_point(at.blocks += change, change);
    if (flips & (static_cast<bool>(at.chain) | changes.is_open())) {
      if (at.chain) return true;
      changes.flip_node(v);
    }
    totals_.edit(0).articulation_points += flips * change;
    return false;
  }

  // These three leave the totals alone. The first two return the points that the vertex adds to the
  // chain. The second is for a vertex that separates two of the chain's blocks already.
  Index set_chain(Index v, Chain chain) {
    Vertex& at = vertices_.edit(v);
    at.chain = chain;
    return at.blocks == 1;
  }
  Index join_chain(Index v, Chain chain) {
    vertices_.edit(v).blocks -= !vertices_[v].chain;
    return set_chain(v, chain);
  }
  // The chain is no more, but its blocks are. Returns whether the vertex was one of its points.
  bool leave_chain(Index v) {
    Vertex& at = vertices_.edit(v);
    at.chain = {};
    return at.blocks++ == 1;
  }

  void add_component(const Mass& mass) {
    sizes_.add(mass.nodes);
    Totals& totals = totals_.edit(0);
    ++totals.components;
    totals.nodes += mass.nodes;
    totals.largest = std::max(totals.largest, mass.nodes);
    totals.connected_pairs += std::uint64_t{mass.nodes} * (mass.nodes - 1) / 2;
    reweigh_component({}, mass.weight);
  }

  void remove_isolated_node(const Mass& mass) {
    Totals& totals = totals_.edit(0);
    --totals.components;
    --totals.nodes;
    retire(totals, 1);
    reweigh_component(mass.weight, {});
  }

  void split_component(const Mass& first, const Mass& second) {
    sizes_.add(first.nodes);
    sizes_.add(second.nodes);
    Totals& totals = totals_.edit(0);
    ++totals.components;
    totals.connected_pairs -= std::uint64_t{first.nodes} * second.nodes;
    retire(totals, first.nodes + second.nodes);
    if (weights.exist()) sums_.edit(0).shortfall += cost_of_parting(first.weight, second.weight);
  }

  void join_components(const Mass& first, const Mass& second) {
    sizes_.add(first.nodes + second.nodes);
    sizes_.remove(first.nodes);
    sizes_.remove(second.nodes);
    Totals& totals = totals_.edit(0);
    --totals.components;
    totals.connected_pairs += std::uint64_t{first.nodes} * second.nodes;
    totals.largest = std::max(totals.largest, first.nodes + second.nodes);
    if (weights.exist()) sums_.edit(0).shortfall -= cost_of_parting(first.weight, second.weight);
  }

  void reweigh_component(Amount before, Amount after) {
    if (!weights.exist()) return;
    Sums& sums = sums_.edit(0);
    sums.total += after - before;
    sums.shortfall += after.if_positive() - before.if_positive();
  }

 private:
  static Amount cost_of_parting(Amount first, Amount second) {
    return first.if_positive() + second.if_positive() - (first + second).if_positive();
  }

  void retire(Totals& totals, Index size) {
    sizes_.remove(size);
    if (size == totals.largest && sizes_.count(size) == 0) totals.largest = sizes_.below(size);
  }

  Store<Totals> totals_;
  Store<Sums> sums_;
  Store<Vertex> vertices_;
  Sizes sizes_;
};

}  // namespace decrema
