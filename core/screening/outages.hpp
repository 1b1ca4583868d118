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
  std::span<const Index> stack() const { return stack_; }
  // The edges or nodes that can fail, ascending.
  std::span<const Index> elements() const { return elements_; }
  // The component of the intact network, by a number. None for what has no supply to lose.
  Index home(Index element) const { return home_[ends(element)[0]]; }
  Index home_size(Index element) const { return masses_[home(element)].nodes; }
  std::span<const Index> elements_at_home(Index element) const { return by_home_[home(element)]; }

  // Each costs a removal, or its undoing.
  void push(Index element);
  void pop();

  // The next three cost a query for each end of a lost edge, but with a hub the first two do not.

  // A node in the main piece of the element's home. None if nothing is left of it.
  Index main(Index element) const;
  Mass cut_off() const;
  std::vector<Index> losers() const;  // a node in each piece that is cut off

  // Whether the element's home has lost at least 1 / `parts` of its nodes, and has no hub. While it
  // has not, small further losses cannot make another piece the main one.
  bool is_heavy(Index element, Index parts) const;

  // What else, in the main piece, would part two neighbours that a failed element has there.
  // Ascending. Costs a query for each neighbour, and for each separator between two of them.
  void separators(Index failed, std::vector<Index>& found) const;

  // False only where, with a hub, it can be in no minimal set with the stack and something more.
  bool may_share_a_cut(Index element) const;

  // The elements in the pieces that are cut off. Costs those pieces.
  std::vector<Index> elements_cut_off();

 private:
  // An edge's ends; or a node itself, and then its neighbours in the order of their edges.
  std::span<const Index> ends(Index element) const {
    return std::span(ends_).subspan(begin_[element], begin_[element + 1] - begin_[element]);
  }
  void list_ends(Index num_own_edges);
  void find_homes();

  std::unique_ptr<Graph> graph_;
  bool of_nodes_;
  Index hub_;
  std::function<void()> on_tick_;
  unsigned pushes_ = 0;
  std::vector<std::size_t> begin_;
  std::vector<Index> ends_, elements_, home_, stack_;
  std::vector<Mass> masses_;  // of each home
  std::vector<std::vector<Index>> by_home_;
};

}  // namespace decrema::screening
