// The weights of the components of a graph that only grows. Sums are exact, as in the main
// structure. Every call is O(1), or O(log n) amortised where the heaviest is followed.
#pragma once

#include <algorithm>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "support/amount.hpp"
#include "support/base.hpp"

namespace decrema::percolation {

enum class Total { supplied, heaviest, positive };

// Gives one total over the components. The weights are finite.
class GrowingWeights {
 public:
  GrowingWeights(std::span<const double> weights, Total total) : total_(total) {
    double most = 0;
    for (const double weight : weights) most = std::max(most, std::fabs(weight));
    unit_ = most > 0 ? std::ilogb(most) - 97 : 0;  // 2^28 weights stay below 2^126 units
    amounts_.reserve(weights.size());
    for (const double weight : weights) amounts_.push_back(Amount::of(weight, unit_));
    if (total == Total::heaviest) is_root_.resize(weights.size());
  }

  void add_node(Index v, bool is_supplied) { enter(v, is_supplied); }

  void merge(Index root, bool root_is_supplied, Index other, bool other_is_supplied) {
    leave(root, root_is_supplied);
    leave(other, other_is_supplied);
    amounts_[root] += amounts_[other];
    enter(root, root_is_supplied || other_is_supplied);
  }

  double value() {
    if (total_ != Total::heaviest) return sum_.value(unit_);
    for (; !heap_.empty(); heap_.pop())
      if (const auto [weight, v] = heap_.top(); is_root_[v] && weight == amounts_[v].value(unit_))
        return weight;
    return 0;
  }

 private:
  Amount part(Index root, bool is_supplied) const {
    if (total_ == Total::positive) return amounts_[root].if_positive();
    return is_supplied ? amounts_[root] : Amount{};
  }
  void enter(Index root, bool is_supplied) {
    if (total_ == Total::heaviest) {
      is_root_[root] = true;
      heap_.emplace(amounts_[root].value(unit_), root);
    } else {
      sum_ += part(root, is_supplied);
    }
  }
  void leave(Index root, bool is_supplied) {
    if (total_ == Total::heaviest)
      is_root_[root] = false;
    else
      sum_ -= part(root, is_supplied);
  }

  Total total_;
  int unit_;
  std::vector<Amount> amounts_;  // at a root, of its component
  Amount sum_;
  std::vector<bool> is_root_;
  std::priority_queue<std::pair<double, Index>> heap_;  // every component, and some former ones
};

}  // namespace decrema::percolation
