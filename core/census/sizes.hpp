// How many components have each size, with the next lower size in use. Each call takes at most five
// steps: the sizes in use are a tree of 64-bit words.
#pragma once

#include <bit>

#include "support/store.hpp"

namespace decrema {

class Sizes {
 public:
  explicit Sizes(Journal& journal)
      : counts_(journal),
        in_use_{Words(journal), Words(journal), Words(journal), Words(journal), Words(journal)} {}

  // Linear in the growth.
  void allow(Index size) {
    counts_.append(size + 1 - counts_.size(), 0);
    for (Words& words : in_use_)
      if (size /= 64; size >= words.size()) words.append(size + 1 - words.size(), 0);
  }

  Index count(Index size) const { return counts_[size]; }
  void add(Index size) {
    if (counts_.edit(size)++ > 0) return;
    for (Words& words : in_use_) {
      if ((words.edit(size / 64) |= bit_for(size)) != bit_for(size)) return;
      size /= 64;
    }
  }
  void remove(Index size) {
    if (--counts_.edit(size) > 0) return;
    for (Words& words : in_use_) {
      if ((words.edit(size / 64) ^= bit_for(size)) != 0) return;
      size /= 64;
    }
  }

  // 0 if there is none.
  Index below(Index size) const {
    for (int depth = 0; depth < 5; ++depth, size /= 64) {
      const std::uint64_t lower = in_use_[depth][size / 64] & (bit_for(size) - 1);
      if (lower == 0) continue;
      size = size / 64 * 64 + highest(lower);
      while (depth-- > 0) size = size * 64 + highest(in_use_[depth][size]);
      return size;
    }
    return 0;
  }

 private:
  using Words = Store<std::uint64_t>;
  static std::uint64_t bit_for(Index size) { return std::uint64_t{1} << size % 64; }
  static Index highest(std::uint64_t word) { return static_cast<Index>(std::bit_width(word)) - 1; }

  Store<Index> counts_;
  Words in_use_[5];
};

}  // namespace decrema
