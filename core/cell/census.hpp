// The counts of the whole graph. The cells report each change, so reading one costs nothing.
#pragma once

#include "support/store.hpp"

namespace decrema {

class Census {
 public:
  struct Totals {
    Index nodes, edges, components, largest, bridges, articulation_points;
    bool operator==(const Totals&) const = default;
  };

  Census(Journal& journal, Index num_nodes)
      : totals_(journal), vertices_(journal), of_size_(journal), in_band_(journal) {
    totals_.push({});
    vertices_.append(num_nodes, {});
    of_size_.append(num_nodes + 1, 0);
    in_band_.append(num_nodes / band + 1, 0);
  }

  const Totals& totals() const { return totals_[0]; }
  Index degree(Index v) const { return vertices_[v].degree; }
  Index blocks_at(Index v) const { return vertices_[v].blocks; }
  bool is_articulation_point(Index v) const { return blocks_at(v) > 1; }
  void prefetch_vertex(Index v) const { prefetch(&vertices_[v]); }

  void add_edge(Edge edge) { count_edge(edge, 1); }
  void remove_edge(Edge edge) { count_edge(edge, minus_one); }

  void add_bridges(Index count) { totals_.edit(0).bridges += count; }
  void remove_bridge() { --totals_.edit(0).bridges; }

  // The vertex is in one more, or one fewer, block of the whole graph.
  void enter_block(Index v) {
    totals_.edit(0).articulation_points += ++vertices_.edit(v).blocks == 2;
  }
  void leave_block(Index v) {
    totals_.edit(0).articulation_points -= vertices_.edit(v).blocks-- == 2;
  }

  void add_component(Index size) {
    count_size(size, 1);
    Totals& totals = totals_.edit(0);
    ++totals.components;
    totals.nodes += size;
    totals.largest = std::max(totals.largest, size);
  }

  void split_component(Index size, Index part) {
    count_size(part, 1);
    count_size(size - part, 1);
    ++totals_.edit(0).components;
    retire(size);
  }

  void remove_isolated_node() {
    Totals& totals = totals_.edit(0);
    --totals.components;
    --totals.nodes;
    retire(1);
  }

 private:
  static constexpr Index band = 1024, minus_one = none;

  struct Vertex {
    Index degree, blocks;
  };

  void count_edge(Edge edge, Index change) {
    totals_.edit(0).edges += change;
    vertices_.edit(edge.u).degree += change;
    vertices_.edit(edge.v).degree += change;
  }

  void count_size(Index size, Index change) {
    of_size_.edit(size) += change;
    in_band_.edit(size / band) += change;
  }

  // The largest size only falls, so the scans add up to n. Skipping empty bands keeps a single
  // scan short too, which matters in trials.
  void retire(Index size) {
    count_size(size, minus_one);
    if (size != totals().largest) return;
    while (size > 0 && of_size_[size] == 0)
      size = in_band_[size / band] == 0 && size >= band ? size / band * band - 1 : size - 1;
    totals_.edit(0).largest = size;
  }

  Store<Totals> totals_;
  Store<Vertex> vertices_;
  Store<Index> of_size_, in_band_;  // how many components have that size, or a size in that band
};

}  // namespace decrema
