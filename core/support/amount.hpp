// A weight as a signed 128-bit count of some unit. Sums of them are exact, so they do not depend on
// their order. Every operation is O(1).
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

namespace decrema {

struct Amount {
  std::uint64_t low = 0, high = 0;  // in two's complement

  // The nearest count of units of 2^unit. It must be below 2^127.
  static Amount of(double value, int unit) {
    const double count = std::nearbyint(std::ldexp(std::fabs(value), -unit));
    const double upper = std::floor(count * 0x1p-64);
    const Amount size{static_cast<std::uint64_t>(count - upper * 0x1p64),
                      static_cast<std::uint64_t>(upper)};
    return value < 0 ? -size : size;
  }

  // The nearest double.
  double value(int unit) const {
    const Amount size = is_negative() ? -*this : *this;
    const int shift = static_cast<int>(std::bit_width(size.high));
    std::uint64_t leading = size.low;
    // The lowest bit stands for all that are shifted out, which is enough to round correctly.
    if (shift > 0)
      leading = size.high << (64 - shift) | size.low >> shift | (size.low << (64 - shift) != 0);
    const double result = std::ldexp(static_cast<double>(leading), unit + shift);
    return is_negative() ? -result : result;
  }

  bool is_negative() const { return high >> 63; }
  Amount if_positive() const { return is_negative() ? Amount{} : *this; }

  Amount& operator+=(Amount other) {
    low += other.low;
    high += other.high + (low < other.low);
    return *this;
  }
  Amount& operator-=(Amount other) { return *this += -other; }
  Amount operator-() const { return {0 - low, ~high + (low == 0)}; }
  friend Amount operator+(Amount a, Amount b) { return a += b; }
  friend Amount operator-(Amount a, Amount b) { return a -= b; }
  bool operator==(const Amount&) const = default;
};

}  // namespace decrema
