// A set of indices that costs O(1) for each that is expected, however large their range.
#pragma once

#include <unordered_set>
#include <vector>

#include "support/base.hpp"

namespace decrema {

class Seen {
 public:
  // A flag for every index is cheaper than a hash set once a fair share of them is expected.
  Seen(Index bound, std::size_t expected) : flags_(expected >= bound / 512 ? bound : 0) {}

  // Returns whether the index is new.
  bool add(Index x) {
    if (flags_.empty()) return few_.insert(x).second;
    if (flags_[x]) return false;
    flags_[x] = true;
    return true;
  }

 private:
  std::vector<bool> flags_;
  std::unordered_set<Index> few_;
};

}  // namespace decrema
