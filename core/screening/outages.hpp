// A stack of outages on a network, all of edges or all of nodes, and who is cut off by them.
//
// Each component has a main piece: the one with the hub, which stands for the sources, or without
// a hub the largest. The nodes of its other pieces are cut off. This is the rule of
// `studies/_shared/cut_off.py`, ties included, and is tested against it.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "graph.hpp"

namespace decrema::screening {

struct Problem {
  GraphSpec spec;
  bool has_hub;                 // it is the last node, with two edges to each source, last too
  std::vector<Index> inactive;  // distinct edges that are out from the start
  std::vector<double> weights;  // for each node and the hub, or empty
  bool of_nodes;
  std::function<void()> on_tick;  // called now and then; it may throw, to end the search
};

class Outages {
 public:
  explicit Outages(const Problem& problem);  // linear time

  const Graph& graph() const { return *graph_; }
  bool of_nodes() const { return of_nodes_; }
  bool has_hub() const { return hub_ != none; }
  std::span<const Index> stack() const { return stack_; }
  // The edges or nodes that can fail, ascending.
  std::span<const Index> elements() const { return elements_; }
  // The component of the intact network, by a number. None for what has no supply to lose.
  Index home(Index element) const { return home_[ends(element)[0]]; }
  Index home_size(Index element) const { return masses_[home(element)].nodes; }
  std::vector<Index> largest_homes(std::size_t count) const;  // their sizes, descending, or 0
  // In the order of `precedes`.
  std::span<const Index> elements_at_home(Index element) const { return by_home_[home(element)]; }

  // A removal costs this. Searches take the dear ones out first, and leave them out the longest.
  std::size_t num_ends(Index element) const { return ends(element).size(); }
  bool precedes(Index a, Index b) const {
    return std::pair(num_ends(b), a) < std::pair(num_ends(a), b);
  }
  std::uint64_t removals() const { return removals_; }  // of an element's ends
  std::uint64_t work() const { return work_; }  // the ends and separators that were looked at

  // Each costs a removal, or its undoing.
  void push(Index element);
  void pop();

  // With a hub, the next two cost a query. Without, they cost one for each end of the latest outage
  // and a few for each earlier one; or for all ends, if a piece that has come apart leaves a tie.

  // A node in the main piece of the element's home. None if nothing is left of it.
  Index main(Index element) const;
  Mass cut_off() const;

  // Whether an element that has not failed lies outside the main piece, which has `kept`. It then
  // cuts off no one new. An edge of a piece that ties does not count, since it may break the tie.
  bool is_aside(Index element, Index kept) const;
  // A node in each piece that is cut off; with failed nodes, in those that the latest one touches.
  std::vector<Index> losers() const;
  bool splits(Index element) const {
    return of_nodes_ ? graph_->is_articulation_point(element) : graph_->is_bridge(element);
  }

  // Whether the element's home has lost at least 1 / `parts` of its nodes, and has no hub. While it
  // has not, small further losses cannot make another piece the main one.
  bool is_heavy(Index element, Index parts) const;

  // What else, in the main piece, would part two neighbours that a failed element has there.
  // Ascending. Costs a query for each neighbour and for each separator.
  void separators(Index failed, std::vector<Index>& found);

  // False only where, with a hub, it can be in no minimal set with the stack and something more.
  bool may_share_a_cut(Index element) const;

  // The elements in the pieces of the `losers`. Costs those pieces.
  std::vector<Index> elements_cut_off();

 private:
  struct Piece {
    Index size, end;
  };

  // An edge's ends; or a node itself, and then its neighbours in the order of their edges.
  std::span<const Index> ends(Index element) const {
    return std::span(ends_).subspan(begin_[element], begin_[element + 1] - begin_[element]);
  }
  void list_ends(Index num_own_edges);
  void find_homes();
  std::vector<Piece> pieces_around(Index failed) const;
  Index largest_piece(Index element, bool from_lists) const;

  std::unique_ptr<Graph> graph_;
  bool of_nodes_;
  Index hub_;
  std::function<void()> on_tick_;
  mutable std::uint64_t work_ = 0;
  std::uint64_t removals_ = 0, next_tick_ = 0;
  std::vector<std::size_t> begin_;
  std::vector<Index> ends_, elements_, home_, stack_;
  std::vector<Mass> masses_;  // of each home
  std::vector<std::vector<Index>> by_home_;
  // For each outage with many ends and another after it: the pieces that it touched when it was the
  // latest, each with its earliest end, the largest and earliest first. For the others, nothing.
  std::vector<std::vector<Piece>> pieces_;
  std::vector<bool> is_found_;  // all false between calls
};

}  // namespace decrema::screening
