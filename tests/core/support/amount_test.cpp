// Amounts against rows of bits, added and rounded by hand, and against the C library's rounding.

#include "support/amount.hpp"

#include <bitset>
#include <cstdio>
#include <cstdlib>

#include "helpers/random_graphs.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

using Bits = std::bitset<128>;

Bits bits_of(Amount amount) { return Bits(amount.high) << 64 | Bits(amount.low); }

Bits sum(const Bits& a, const Bits& b, bool carry = false) {
  Bits result;
  for (std::size_t i = 0; i < 128; ++i) {
    const int ones = a[i] + b[i] + carry;
    result[i] = ones % 2;
    carry = ones > 1;
  }
  return result;
}

// Long runs of equal bits make carries and ties.
Amount random_amount(Random& random) {
  Amount amount;
  bool is_set = random.one_in(2);
  const Index length = random.below(127), run = 2 + random.below(60);
  for (Index i = 0; i < length; ++i, is_set ^= random.one_in(run))
    (i < 64 ? amount.low : amount.high) |= std::uint64_t{is_set} << i % 64;
  return amount;
}

double parsed(Amount size, int unit) {
  char text[64];
  std::snprintf(text, sizeof text, "0x%016llx%016llxp%d",
                static_cast<unsigned long long>(size.high),
                static_cast<unsigned long long>(size.low), unit);
  return std::strtod(text, nullptr);
}

// Of mantissa * 2^shift, with ties to even.
Bits nearest_count(std::uint64_t mantissa, int shift) {
  const Bits all(mantissa);
  if (shift >= 0) return all << shift;
  const Bits kept = all >> -shift;
  const bool has_half = all[-shift - 1], has_more = (all << (129 + shift)).any();
  return sum(kept, {}, has_half && (has_more || kept[0]));
}

}  // namespace

int main() {
  Random random(1);
  for (int i = 0; i < 5000; ++i) {
    const Amount size = random_amount(random);
    const Amount a = random.one_in(2) ? size : -size, b = random_amount(random);
    DECREMA_CHECK(bits_of(-size) == sum(~bits_of(size), {}, true));
    DECREMA_CHECK(bits_of(a + b) == sum(bits_of(a), bits_of(b)));
    DECREMA_CHECK(bits_of(a - b) == sum(bits_of(a), ~bits_of(b), true));
    DECREMA_CHECK(a.if_positive() == (a == size ? size : Amount{}));

    const int unit = static_cast<int>(random.below(1800)) - 1000;
    DECREMA_CHECK(size.value(unit) == parsed(size, unit));
    DECREMA_CHECK((-size).value(unit) == -parsed(size, unit));

    const std::uint64_t mantissa = size.low >> 11;
    const int shift = static_cast<int>(random.below(130)) - 56;
    const double weight = std::ldexp(static_cast<double>(mantissa), unit + shift);
    DECREMA_CHECK(bits_of(Amount::of(weight, unit)) == nearest_count(mantissa, shift));
    DECREMA_CHECK(Amount::of(-weight, unit) == -Amount::of(weight, unit));
  }
}
