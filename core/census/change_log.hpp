// Which edges and nodes have become, or ceased to be, bridges and articulation points since some
// moment. Nothing is kept while no such moment is open. It lies outside the journal.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "support/base.hpp"

namespace decrema {

class ChangeLog {
 public:
  bool is_open() const { return !readers_.empty(); }
  std::size_t size() const { return flips_.size(); }

  // Amortised O(1).
  void flip_node(Index v) { flips_.push_back(v); }
  void flip_edge(Index id) { flips_.push_back(edge_bit | id); }

  // Returns the number under which to close it. They may be closed in any order.
  std::uint64_t open(std::size_t trial_depth) {
    readers_.push_back({++opened_, flips_.size(), trial_depth});
    return opened_;
  }

  // What has flipped an odd number of times, ascending. Nothing if the number is not open, or if a
  // trial that began earlier has been undone since. Sorts the flips.
  struct Flipped {
    std::vector<Index> nodes, edges;
  };
  std::optional<Flipped> close(std::uint64_t number) {
    const auto at = std::find_if(readers_.begin(), readers_.end(),
                                 [&](const Reader& reader) { return reader.number == number; });
    if (at == readers_.end()) return {};
    const std::size_t start = at->start;
    readers_.erase(at);
    std::vector<Index> flips = is_open() ? copy_from(start) : take_from(start);
    if (start == lost) return {};
    std::sort(flips.begin(), flips.end());
    Flipped odd;
    for (std::size_t i = 0; i < flips.size(); ++i) {
      if (i + 1 < flips.size() && flips[i] == flips[i + 1])
        ++i;
      else
        (flips[i] & edge_bit ? odd.edges : odd.nodes).push_back(flips[i] & ~edge_bit);
    }
    return odd;
  }

  // The trial of that depth has ended. The log had that size when it began.
  void end_trial(std::size_t depth, std::size_t size, bool undone) noexcept {
    for (Reader& reader : readers_) {
      if (reader.trial_depth < depth) continue;
      reader.trial_depth = depth - 1;
      if (undone) reader.start = lost;
    }
    if (undone && size < flips_.size()) flips_.resize(size);
  }

 private:
  static constexpr Index edge_bit = Index{1} << 31;
  static constexpr std::size_t lost = ~std::size_t{0};

  struct Reader {
    std::uint64_t number;
    std::size_t start, trial_depth;
  };

  std::vector<Index> copy_from(std::size_t start) const {
    return {flips_.data() + std::min(start, size()), flips_.data() + size()};
  }
  std::vector<Index> take_from(std::size_t start) {
    std::vector<Index> all;
    all.swap(flips_);
    all.erase(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(std::min(start, all.size())));
    return all;
  }

  std::vector<Reader> readers_;
  std::vector<Index> flips_;
  std::uint64_t opened_ = 0;
};

}  // namespace decrema
