// The nested patchwork: leaves, the levels of cells above them, and the census. A removal enters
// at one leaf, and climbs only while a patch changes.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "cell/census.hpp"
#include "cell/leaves.hpp"
#include "cell/level.hpp"
#include "division/regions.hpp"

namespace decrema {

// `numbered` is for tests: `search`, but with an st-numbering for every block that is searched.
enum class OracleKind { search, dynamic, numbered };

// All that a hierarchy is built from, apart from which edges are gone.
struct GraphSpec {
  Index num_nodes;
  std::vector<Edge> edges;
  Nesting nesting;
  OracleKind oracle;
};

class Hierarchy {
 public:
  // `removed` is empty, or has a flag for each edge. The spec must outlive this.
  Hierarchy(const GraphSpec& spec, std::span<const bool> removed);

  Index num_nodes() const { return home_.size(); }
  std::span<const Edge> edges() const { return edges_; }
  const Place& place(Index edge) const { return places_[edge]; }
  bool is_removed(Index edge) const { return places_[edge].removed; }

  // The edge must not have been removed.
  void remove_edge(Index edge);

  Journal& journal() { return journal_; }
  const Journal& journal() const { return journal_; }
  Census& census() { return census_; }
  const Census& census() const { return census_; }
  void undo() noexcept;

  // Leaves are used where every finest region has at most 64 vertices. They are level -1.
  const Leaves* leaves() const { return leaves_.get(); }
  int num_levels() const { return static_cast<int>(levels_.size()); }
  const Level& level(int i) const { return *levels_[static_cast<std::size_t>(i)]; }
  int lowest_level() const { return leaves_ ? -1 : 0; }

  // One of the vertex's places on the lowest level; none if it never had an edge but loops.
  const Index& home(Index vertex) const { return home_[vertex]; }

 private:
  void draft_edges(const Regions& regions, VertexPlaces& vertices);

  Journal journal_;
  std::span<const Edge> edges_;
  Census census_;
  Store<Place> places_;
  Store<Index> home_;
  std::unique_ptr<Leaves> leaves_;
  std::vector<std::unique_ptr<Level>> levels_;
};

}  // namespace decrema
