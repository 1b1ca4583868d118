// The integral over time of the demand that its own island cannot meet, or whose node is down.
//
// It needs a second graph, which weighs demand less capacity. That one catches up with the first
// only when the islands change, so a failure that is repaired before then costs it nothing.
#pragma once

#include <utility>

#include "graph.hpp"

namespace decrema {

class Shortfall {
 public:
  // The leader is intact. Linear time.
  Shortfall(const Graph& leader, std::vector<double> demand, std::span<const double> capacity)
      : leader_(leader),
        follower_(leader.spec(), {}, {}, less(demand, capacity)),
        demand_(std::move(demand)),
        components_(leader.census().totals().components),
        level_(follower_.shortfall()) {}

  // Call after each change of the leader. Amortised, it costs at most that change.
  void follow(Index element, double time) {
    const bool is_edge = element < leader_.num_edges();
    if (is_edge) behind_.push_back(element);
    const Index components = leader_.census().totals().components;
    if (is_edge && components == components_) {
      if (behind_.size() >= 4096) catch_up();
      return;
    }
    catch_up();
    if (!is_edge) follow_node(element - leader_.num_edges());
    components_ = components;
    integrate(time);
    level_ = follower_.shortfall() + demand_down_;
  }

  // The integral from 0 to that time, which becomes the new 0.
  double take(double time) {
    integrate(time);
    since_ = 0;
    return std::exchange(integral_, 0);
  }

  const Graph& graph() const { return follower_; }

 private:
  static std::vector<double> less(std::vector<double> demand, std::span<const double> capacity) {
    for (std::size_t v = 0; v < demand.size(); ++v) demand[v] -= capacity[v];
    return demand;
  }

  void catch_up() {
    for (const Index id : behind_)
      if (follower_.is_removed(id) != leader_.is_removed(id))
        leader_.is_removed(id) ? follower_.remove_edge(id) : follower_.restore_edge(id);
    behind_.clear();
  }

  void follow_node(Index v) {
    const bool is_up = leader_.has_node(v);
    is_up ? follower_.restore_node(v) : follower_.remove_node(v);
    demand_down_ += (is_up ? -1 : 1) * std::max(demand_[v], 0.0);
    // No rounding error may pass from one run to the next.
    if (follower_.census().totals().nodes == follower_.num_nodes()) demand_down_ = 0;
  }

  void integrate(double time) { integral_ += level_ * (time - std::exchange(since_, time)); }

  const Graph& leader_;
  Graph follower_;
  std::vector<double> demand_;
  std::vector<Index> behind_;  // edges that may differ between the two
  Index components_;
  double level_, demand_down_ = 0, since_ = 0, integral_ = 0;
};

}  // namespace decrema
