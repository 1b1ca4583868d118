// The sets of k outages that cut off some node that no smaller part of the set cuts off.
//
// Such a node's piece lies in the main piece after any k - 1 of the outages. With a hub, each
// outage therefore touches both that piece and the hub's, so the last outage is a separator of the
// neighbours of each of the others. Without a hub the same holds while every k - 1 of them cost
// their component less than 1 / 2k of its nodes: their main pieces then share more than half of the
// nodes, so there is a second piece that each outage touches. After k - 1 that cost more, which are
// called heavy, every last outage is tried.
#pragma once

#include "screening/outages.hpp"

namespace decrema::screening {

class MinimalSets {
 public:
  static constexpr Index max_order = 6;  // a set is compared with all its subsets

  struct Found {
    std::vector<Index> members;  // k for each set, ascending
    std::vector<Index> cut_off;
    std::vector<double> cut_off_weight;  // 0 without weights
    std::size_t reached = 0;             // the first position that was not searched
  };

  MinimalSets(const Problem& problem, Index order, std::size_t most_from_one);

  // Each set comes from one of its members, given by its position in `Outages::elements`. Costs a
  // removal for each k - 1 outages, and up to 2^k sets of removals for each separator after them.
  // It stops early, between two positions, once it has many. If more than `most_from_one` come from
  // one position, the search ends there for good, and `is_flooded`.
  Found from(std::size_t first, std::size_t last);

  std::uint64_t removals() const { return walker_.removals() + judge_.removals(); }
  std::uint64_t work() const { return walker_.work() + judge_.work(); }
  bool is_flooded() const { return found_from_one_ > most_from_one_; }

 private:
  void extend();
  void complete();
  void judge_pairs();
  void judge(Index last, bool after_heavy);
  void keep(std::vector<Index> set, const Mass& cut_off);

  Index order_;
  std::size_t most_from_one_, found_from_one_ = 0;
  Outages walker_, judge_;  // the first holds k - 1 outages, while the second tries other parts
  Found found_;
  std::vector<Index> candidates_, others_;
};

}  // namespace decrema::screening
