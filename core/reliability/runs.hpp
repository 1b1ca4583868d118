// Sequential Monte Carlo: plays histories on a network, and books each interruption of supply to
// its node, to its cause and to the system. A run's result depends on its seed alone.
#pragma once

#include "reliability/history.hpp"
#include "reliability/shortfall.hpp"
#include "reliability/supplied_nodes.hpp"
#include "reliability/tally.hpp"

namespace decrema {

class Runs {
 public:
  struct Load {
    double customers, weight;
  };

  struct Model {
    GraphSpec graph;
    std::vector<bool> is_source;
    std::vector<bool> is_left_out;           // such an edge is out for good, and has a rate of 0
    std::vector<History::Element> elements;  // the edges, and then the nodes
    std::vector<Load> loads;
    std::vector<double> capacities;  // empty, unless the shortfall is wanted
    double duration;
  };

  // Linear time, and the removal of what is left out.
  explicit Runs(Model model);

  // Drops whatever is under way, and takes on a run for each of `count` seeds from `first_seed`.
  void begin(std::uint64_t first_seed, std::uint64_t count);
  // Does a few milliseconds of the work. Returns whether any is left.
  bool advance();

  // Once none is. There is a row for each element as a cause, then for each node, then the
  // system's, and last one with the shortfall as `unserved`. A node's row has its own interruptions
  // and time; the others count them by customer.
  Tally::Totals take() { return tally_.take(); }
  std::uint64_t num_events() const { return num_events_; }  // since `begin`
  std::uint64_t work() const {
    return supplied_.work() + (shortfall_ ? shortfall_->graph().work() : 0);
  }

 private:
  struct Node {
    Load load;
    double out_since = 0;
    Index cause = none;  // none if it was out when the run began
  };

  void begin_run();
  bool play_some_events();
  void end_run();
  void fail(Index element, double time, Index cause);
  void repair(Index element, double time);
  void resume(std::span<const Index> nodes, double time, Index repaired);
  void book(Index cause, const Loss& loss);

  SuppliedNodes supplied_;
  std::optional<Shortfall> shortfall_;
  History history_;
  Index first_node_row_, system_row_;
  Tally tally_;
  std::vector<Node> nodes_;
  std::vector<Index> never_supplied_;
  double duration_;

  std::uint64_t seed_ = 0, runs_left_ = 0, num_events_ = 0;
  bool is_in_run_ = false;
  std::vector<History::Event> events_;  // drawn ahead, so that the graph can fetch ahead
  std::vector<Index> edges_;
};

}  // namespace decrema
