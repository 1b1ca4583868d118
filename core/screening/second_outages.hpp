// What one outage cuts off together with each other one, from a single search of what it leaves.
// On a long ring or path, that is far cheaper than a removal for each.
#pragma once

#include <optional>

#include "bulk/low_points.hpp"
#include "screening/outages.hpp"

namespace decrema::screening {

class SecondOutages {
 public:
  // The stack has one outage, which leaves a main piece. Linear time, if so many will be asked
  // about that this pays. If not, it costs nothing and has no answers.
  SecondOutages(const Outages& outages, std::size_t num_asked);

  // Constant time. No answer where it would take more, as at a tie between pieces.
  std::optional<Mass> cut_off_with(Index second) const;

 private:
  const Outages& outages_;
  std::optional<LowPoints> hanging_;  // from `kept_`
  Index kept_ = none;
  Mass cut_off_, main_, next_largest_;
  bool next_largest_ties_ = false;
};

}  // namespace decrema::screening
