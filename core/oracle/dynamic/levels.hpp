// Levels, and rows that hold one counter for each level in use.
// An operation on a row is O(log n).
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "support/base.hpp"

namespace decrema::dynamic {

using Level = int;
using StoredLevel = std::int16_t;
inline constexpr Level max_levels = 32;
inline constexpr Level uncovered = -1;
inline constexpr Level unbounded = max_levels;

// Bit i is set if a non-tree edge of level i ends here.
using Marks = std::uint32_t;

constexpr Marks mark_of(Level level) { return Marks{1} << level; }

// `low` at the levels up to `level`, and `high` above.
constexpr Marks overlay(Marks low, Marks high, Level level) {
  return high ^ ((low ^ high) & ((Marks{2} << level) - 1));
}

// The counters of four levels, which compilers keep in one vector register.
struct alignas(16) Quad {
  Index lane[4];

  static constexpr Quad filled(Index value) { return {{value, value, value, value}}; }
  friend Quad operator+(Quad a, Quad b) {
    for (int i = 0; i < 4; ++i) a.lane[i] += b.lane[i];
    return a;
  }
};

// A row wide enough for any graph.
using FullRow = std::array<Quad, max_levels / 4>;

inline Index counter(const Quad* row, Level level) { return row[level / 4].lane[level % 4]; }

// Sets the counters up to `level` to a + b + extra, and keeps those above.
inline void overlay_sum(Quad* row, const Quad* a, const Quad* b, Index extra, Level level) {
  static constexpr Quad low_lanes[4] = {
      {{none, 0, 0, 0}}, {{none, none, 0, 0}}, {{none, none, none, 0}}, Quad::filled(none)};
  const int last = level >> 2;
  const Quad low = a[last] + b[last] + Quad::filled(extra), mask = low_lanes[level & 3];
  Quad mixed = row[last];
  for (int i = 0; i < 4; ++i) mixed.lane[i] ^= (mixed.lane[i] ^ low.lane[i]) & mask.lane[i];
  row[last] = mixed;
  for (int i = 0; i < last; ++i) row[i] = a[i] + b[i] + Quad::filled(extra);
}

// Makes room for `extra` more elements, with less slack than doubling leaves.
template <class T>
void reserve_more(std::vector<T>& elements, std::size_t extra) {
  const std::size_t size = elements.size();
  if (size + extra > elements.capacity()) elements.reserve(size + std::max(extra, size / 4));
}

template <class T>
std::size_t heap_bytes_of(const std::vector<T>& elements) {
  return elements.capacity() * sizeof(T);
}

// A table of rows of equal width.
class Rows {
 public:
  Quad* operator[](Index row) { return quads_.data() + std::size_t{row} * width_; }
  const Quad* operator[](Index row) const { return quads_.data() + std::size_t{row} * width_; }

  Index size() const { return size_; }
  int width() const { return width_; }  // in quads
  Level levels() const { return 4 * width_; }
  std::size_t heap_bytes() const { return heap_bytes_of(quads_); }

  void append(Index count, Index value) {
    reserve_more(quads_, std::size_t{count} * width_);
    quads_.resize(quads_.size() + std::size_t{count} * width_, Quad::filled(value));
    size_ += count;
  }

  // Adds four levels, which repeat the counter of the last. Returns the counters written.
  std::size_t widen() {
    std::vector<Quad> wider;
    wider.reserve(std::size_t{size_} * (width_ + 1));
    for (Index row = 0; row < size_; ++row) {
      wider.insert(wider.end(), (*this)[row], (*this)[row] + width_);
      wider.push_back(Quad::filled(wider.back().lane[3]));
    }
    quads_.swap(wider);
    ++width_;
    return 4 * quads_.size();
  }

 private:
  std::vector<Quad> quads_;
  Index size_ = 0;
  std::int16_t width_ = 1;
};

}  // namespace decrema::dynamic
