// Fully dynamic biconnectivity of a multigraph, deterministic, in polylogarithmic amortised time.
// docs/dynamic.md gives the invariants and the bound.
#pragma once

#include "oracle/dynamic/cover_forest.hpp"
#include "oracle/dynamic/levelled_graph.hpp"
#include "support/base.hpp"

namespace decrema {

// Copyable. Queries reshape the trees, so no two calls may run at once. A node or an edge that
// does not exist, or a loop, throws InvalidInput and changes nothing. After std::bad_alloc, from
// any call, the object must be discarded.
class DynamicBiconnectivity {
 public:
  explicit DynamicBiconnectivity(Index num_nodes = 0);

  Index add_node();
  // Returns a handle, below the greatest number of edges held at once. Handles are reused.
  Index insert(Index u, Index v);
  void erase(Index edge);

  bool connected(Index u, Index v);
  // Of the third nodes that separate u from v, the nearest to u. None if there is no such node,
  // or no path.
  Index nearest_cut(Index u, Index v);
  // True if u == v; false for the ends of a bridge.
  bool biconnected(Index u, Index v);

  // Tree nodes visited and counters written so far.
  std::uint64_t work() const;
  std::size_t bytes() const;
  // Verifies every invariant from scratch. Slow.
  void check() const;

 private:
  dynamic::LevelledGraph<dynamic::CoverForest> graph_;
};

}  // namespace decrema
