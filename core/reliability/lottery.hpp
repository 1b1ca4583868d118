// Draws indices in proportion to their rates, in constant time: Walker's alias method.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "support/base.hpp"

namespace decrema {

class Lottery {
 public:
  // The rates are finite and not negative. Linear time.
  explicit Lottery(std::span<const double> rates) {
    for (Index i = 0; i < rates.size(); ++i) {
      if (rates[i] > 0) slots_.push_back({rates[i], i, i});
      total_ += rates[i];
    }
    std::vector<Slot*> short_ones, long_ones;
    for (Slot& slot : slots_) {
      slot.share = slot.share / total_ * static_cast<double>(slots_.size());
      (slot.share < 1 ? short_ones : long_ones).push_back(&slot);
    }
    // A slot that rounding leaves over has itself for the other index.
    while (!short_ones.empty() && !long_ones.empty()) {
      Slot &filled = *short_ones.back(), &giver = *long_ones.back();
      short_ones.pop_back();
      filled.other = giver.own;
      if ((giver.share -= 1 - filled.share) >= 1) continue;
      long_ones.pop_back();
      short_ones.push_back(&giver);
    }
  }

  double total() const { return total_; }

  // `uniform` lies in [0, 1), and the total is positive. A rate of 0 is never drawn.
  Index draw(double uniform) const {
    const double place = uniform * static_cast<double>(slots_.size());
    const std::size_t at = std::min(static_cast<std::size_t>(place), slots_.size() - 1);
    const Slot& slot = slots_[at];
    return place - static_cast<double>(at) < slot.share ? slot.own : slot.other;
  }

 private:
  struct Slot {
    double share;  // of the slot that is its own index's
    Index own, other;
  };

  std::vector<Slot> slots_;
  double total_ = 0;
};

}  // namespace decrema
