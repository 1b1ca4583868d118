// Fetches into the cache what removals and restorations will read, from as far ahead as is known.
//
// On a large graph a removal is a chain of cache misses. The lookahead follows that chain early,
// one link for each removal that passes, so that many chains are under way at once. It changes
// nothing: what it reads may be out of date by the time it is used, and then the fetch was only
// wasted.
#pragma once

#include <span>
#include <vector>

#include "graph.hpp"

namespace decrema {

class Lookahead {
 public:
  // No trial may be undone while the lookahead is in use.
  Lookahead(const Graph& graph, std::span<const Index> edges)
      : hierarchy_(graph.hierarchy()), removals_(edges), is_needed_(outgrows_cache(graph)) {}

  static bool outgrows_cache(const Graph& graph) { return graph.num_edges() > 50'000; }

  // Call before each change, in order. O(1).
  void before(std::size_t position) {
    if (is_needed_) advance(position);
  }

 private:
  // Something that has been asked for, and leads to more.
  struct Lead {
    enum Kind : std::uint8_t { ticket, link, end, solid, weight, tally, own_arcs, last_arcs };
    Kind kind;
    std::uint8_t level;
    Index id;
  };
  static constexpr std::size_t room = 256;

  void advance(std::size_t position);
  void before_removing(Place place);
  void before_restoring(Place place);
  void follow(Lead lead);
  void note(Lead lead) {
    if (tail_ - head_ < room) leads_[tail_++ % room] = lead;
  }
  void ask_for_image(Image image);
  void ask_for_end(Index round);
  void ask_for_link(Index link);
  void ask_for_weight(std::uint8_t level, Index round);

  const Hierarchy& hierarchy_;
  std::span<const Index> removals_;
  bool is_needed_;
  Lead leads_[room];
  std::size_t head_ = 0, tail_ = 0, ripe_[2] = {};
};

// Where nothing is known ahead: asks for the edge's leaf at once, rather than line after line.
// O(1).
void fetch_for_lone_change(const Graph& graph, Index edge);
// An edge is nearly always in the home of one of its ends, which can be fetched while it is sought.
void fetch_for_lone_change(const Graph& graph, Edge ends);

// A lookahead for removals of nodes, by their edges.
class NodeLookahead {
 public:
  NodeLookahead(Graph& graph, std::span<const Index> nodes);

  void before(std::size_t position) {
    if (!edges_.empty()) advance(position);
  }

 private:
  void advance(std::size_t position);

  const EdgeLists& lists_;
  std::span<const Index> nodes_;
  std::vector<Index> ends_;  // of each node's run in `edges_`
  std::vector<Index> edges_;
  Lookahead lookahead_;
};

}  // namespace decrema
