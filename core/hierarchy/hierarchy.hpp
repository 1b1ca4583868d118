// The nested patchwork: leaves, the levels of cells above them, and the census. A removal or a
// restoration enters at one leaf, and climbs only while a patch changes. Building takes linear
// time; cell/level.hpp has the cost of a change.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "cell/leaves.hpp"
#include "cell/level.hpp"
#include "census/census.hpp"
#include "division/regions.hpp"

namespace decrema {

// `numbered` is for tests: `search`, but with an st-numbering for every block that is searched.
enum class OracleKind { search, dynamic, numbered };

// All that a hierarchy is built from, apart from which edges are gone.
struct GraphSpec {
  Index num_nodes;
  std::vector<Edge> edges;
  Nesting nesting;  // of the first edges; any later ones are placed as if they had been added
  OracleKind oracle;
};

class Hierarchy {
 public:
  // Each span is empty, or has a flag for each edge or node. A removed node is only left isolated.
  Hierarchy(const GraphSpec& spec, std::span<const bool> removed_edges,
            std::span<const bool> removed_nodes);

  Index num_nodes() const { return home_.size(); }
  std::span<const Edge> edges() const { return {edges_.data(), edges_.size()}; }
  const Place& place(Index edge) const { return places_[edge]; }
  bool is_absent(Index edge) const { return places_[edge].absent; }
  // The observer is told of each edge that comes in, and of each that an undo changes.
  void observe_edges(Observer* observer) { places_.observe(observer); }

  // Of an edge that is present, and of one that is absent.
  void take_out(Index edge);
  void put_in(Index edge);
  void set_removed(Index edge, bool removed) { places_.edit(edge).removed = removed; }

  // Adding (additions.cpp). Unless a new edge fits into a leaf of one of its ends, both ends join
  // the boundary of all their cells, at the cost of a restoration each. The edge is absent.
  Index add_vertex();
  Index add_edge(Edge ends);

  // Weights (weighing.cpp). The first is linear. The second is O(1), unless there were no weights
  // or the unit changes. `uncounted` flags the isolated vertices that the census does not have.
  void set_weights(std::span<const double> weights, const Store<bool>& uncounted);
  void set_weight(Index vertex, double weight, const Store<bool>& uncounted);

  void end_trial(bool undo) noexcept {
    undo ? journal_.undo() : journal_.keep();
    for (const std::unique_ptr<Level>& cells : levels_) cells->after_trial();
  }

  Journal& journal() { return journal_; }
  const Journal& journal() const { return journal_; }
  Census& census() { return census_; }
  const Census& census() const { return census_; }

  // Leaves are used where every finest region has at most 64 vertices. They are level -1.
  const Leaves* leaves() const { return leaves_.get(); }
  int num_levels() const { return static_cast<int>(levels_.size()); }
  const Level& level(int i) const { return *levels_[static_cast<std::size_t>(i)]; }
  int lowest_level() const { return leaves_ ? -1 : 0; }

  // One of the vertex's places on the lowest level; none if it never had an edge but loops.
  const Index& home(Index vertex) const { return home_[vertex]; }

 private:
  void draft_edges(const Regions& regions, VertexPlaces& vertices);
  bool is_in_leaf(Index edge) const { return leaves_ && places_[edge].holder != none; }
  void count_edge(Index edge, Index change);
  Place place_in_leaf(Index edge);
  Index leaf_with_room_for(Edge ends);
  Index boundary_node_for(Index vertex);
  Index new_round_for(Index vertex);
  void renew_weight(Index vertex, bool is_counted);

  Journal journal_;
  Store<Edge> edges_;
  Census census_;
  Store<Place> places_;
  Store<Index> home_;
  Store<Edge> rounds_;  // each edge's ends on the lowest level, if it has several cells and links
  std::unique_ptr<Leaves> leaves_;
  Index divided_leaves_ = 0;  // the others hold added edges
  std::vector<std::unique_ptr<Level>> levels_;
};

}  // namespace decrema
