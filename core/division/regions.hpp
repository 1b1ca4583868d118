// A nested division, as the hierarchy reads it: the edges of each finest region, and the parents.
// Building takes linear time, and reading O(1) for each level.
#pragma once

#include <span>
#include <vector>

#include "support/base.hpp"

namespace decrema {

// Empty for a single cell. Else each edge's finest region, and then for each further level the
// region there of each region of the level before: dense from 0 and non-decreasing.
using Nesting = std::vector<std::vector<Index>>;

class Regions {
 public:
  // Throws InvalidInput unless the nesting is of that form.
  Regions(Index num_edges, const Nesting& nesting);

  // Levels of the division. The root, a single region, is the level of that number.
  int depth() const { return static_cast<int>(parents_.size()); }
  Index num_finest() const { return static_cast<Index>(begin_.size() - 1); }
  Index first_position(Index region) const { return begin_[region]; }
  std::span<const Index> edges_of(Index region) const {
    return std::span(edges_).subspan(begin_[region], begin_[region + 1] - begin_[region]);
  }
  std::span<const Index> parents(int level) const {
    return level < depth() ? std::span(parents_[static_cast<std::size_t>(level)])
                           : std::span<const Index>();
  }

  // On how many levels two finest regions are apart.
  std::uint8_t levels_apart(Index first, Index second) const {
    std::uint8_t level = 0;
    for (; first != second; ++level) {
      first = parents_[level][first];
      second = parents_[level][second];
    }
    return level;
  }

 private:
  std::vector<Index> begin_, edges_;
  std::vector<std::vector<Index>> parents_;
};

}  // namespace decrema
