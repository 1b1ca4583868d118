// The components of a graph that only grows: how many, the two largest, and what is supplied.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "support/base.hpp"

namespace decrema::percolation {

// Union by size with path halving. Any run of calls on n nodes takes O(n log n) beyond its finds.
class GrowingComponents {
 public:
  explicit GrowingComponents(Index num_nodes) : sets_(num_nodes), of_size_(num_nodes + 1) {}

  Index count() const { return count_; }
  Index largest() const { return largest_; }
  Index second_largest() const { return second_; }
  Index supplied() const { return supplied_; }
  bool is_supplied(Index root) const { return sets_[root].has_source; }
  void prefetch_node(Index v) const { prefetch(&sets_[v]); }

  void add_node(Index v, bool is_source) {
    sets_[v] = {v, 1, is_source};
    ++count_;
    ++of_size_[1];
    supplied_ += is_source;
    if (largest_ == 0)
      largest_ = 1;
    else
      second_ = std::max<Index>(second_, 1);
  }

  Index find(Index v) {
    while (sets_[v].parent != v) v = sets_[v].parent = sets_[sets_[v].parent].parent;
    return v;
  }

  // Of two different roots. Returns the one that stays a root.
  Index merge(Index a, Index b) {
    if (sets_[a].size < sets_[b].size) std::swap(a, b);
    const Index larger = sets_[a].size, smaller = sets_[b].size, both = larger + smaller;
    if (sets_[a].has_source != sets_[b].has_source)
      supplied_ += sets_[a].has_source ? smaller : larger;
    sets_[a] = {a, both, is_supplied(a) || is_supplied(b)};
    sets_[b].parent = a;
    --count_;
    --of_size_[larger];
    --of_size_[smaller];
    ++of_size_[both];
    if (larger < largest_) second_ = std::max(second_, std::min(both, largest_));
    // Only if the largest took in the second, so the smaller side pays for these steps.
    while (second_ > 0 && of_size_[second_] == 0) --second_;
    largest_ = std::max(largest_, both);
    return a;
  }

 private:
  struct Set {
    Index parent;
    Index size : 31;
    Index has_source : 1;
  };

  std::vector<Set> sets_;
  std::vector<Index> of_size_;  // how many components have each size
  Index count_ = 0, largest_ = 0, second_ = 0, supplied_ = 0;
};

}  // namespace decrema::percolation
