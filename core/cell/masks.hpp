// Sets of up to 64 vertices as machine words, and a byte for each vertex that can be compared or
// set for a whole set at once.
// Every call is O(1).
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#define DECREMA_SSE2
#endif

namespace decrema {

using Mask = std::uint64_t;

inline Mask bit(unsigned x) { return Mask{1} << x; }
inline bool has(Mask set, unsigned x) { return set >> x & 1; }
inline bool at_most_one(Mask set) { return (set & (set - 1)) == 0; }
inline unsigned lowest(Mask set) { return static_cast<unsigned>(std::countr_zero(set)); }
inline unsigned count(Mask set) { return static_cast<unsigned>(std::popcount(set)); }

inline unsigned take_lowest(Mask& set) {
  const unsigned x = lowest(set);
  set &= set - 1;
  return x;
}

// The union of sets[x] over the members x.
inline Mask gather(const Mask* sets, Mask members) {
  Mask all = 0;
  while (members) all |= sets[take_lowest(members)];
  return all;
}

class alignas(64) Bytes {
 public:
  static constexpr unsigned blank = 0xFF;

  unsigned operator[](unsigned x) const { return bytes_[x]; }
  void set(unsigned x, unsigned value) { bytes_[x] = static_cast<std::uint8_t>(value); }
  void add(unsigned x, unsigned change) { set(x, bytes_[x] + change); }
  void clear() { std::memset(bytes_, blank, sizeof bytes_); }

#ifdef DECREMA_SSE2
  Mask equal_to(unsigned value) const {
    const __m128i wanted = _mm_set1_epi8(static_cast<char>(value));
    Mask found = 0;
    for (int i = 0; i < 4; ++i) {
      const __m128i part = _mm_load_si128(reinterpret_cast<const __m128i*>(bytes_) + i);
      found |= static_cast<Mask>(_mm_movemask_epi8(_mm_cmpeq_epi8(part, wanted))) << 16 * i;
    }
    return found;
  }

  // The vertices whose byte is their own number.
  Mask fixed_points() const {
    __m128i numbers = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    Mask found = 0;
    for (int i = 0; i < 4; ++i, numbers = _mm_add_epi8(numbers, _mm_set1_epi8(16))) {
      const __m128i part = _mm_load_si128(reinterpret_cast<const __m128i*>(bytes_) + i);
      found |= static_cast<Mask>(_mm_movemask_epi8(_mm_cmpeq_epi8(part, numbers))) << 16 * i;
    }
    return found;
  }

  void set_all(Mask set, unsigned value) {
    const __m128i given = _mm_set1_epi8(static_cast<char>(value));
    const __m128i bits = _mm_set1_epi64x(static_cast<long long>(0x8040201008040201));
    // Each byte of the set is spread over the eight bytes that it governs.
    __m128i twice = _mm_set_epi64x(0, static_cast<long long>(set));
    twice = _mm_unpacklo_epi8(twice, twice);
    const __m128i low = _mm_unpacklo_epi16(twice, twice), high = _mm_unpackhi_epi16(twice, twice);
    const __m128i spread[4] = {_mm_unpacklo_epi32(low, low), _mm_unpackhi_epi32(low, low),
                               _mm_unpacklo_epi32(high, high), _mm_unpackhi_epi32(high, high)};
    for (int i = 0; i < 4; ++i) {
      __m128i* part = reinterpret_cast<__m128i*>(bytes_) + i;
      const __m128i chosen = _mm_cmpeq_epi8(_mm_and_si128(spread[i], bits), bits);
      _mm_store_si128(part, _mm_or_si128(_mm_and_si128(chosen, given),
                                         _mm_andnot_si128(chosen, _mm_load_si128(part))));
    }
  }
#else
  Mask equal_to(unsigned value) const {
    Mask found = 0;
    for (unsigned x = 0; x < 64; ++x) found |= Mask{bytes_[x] == value} << x;
    return found;
  }

  Mask fixed_points() const {
    Mask found = 0;
    for (unsigned x = 0; x < 64; ++x) found |= Mask{bytes_[x] == x} << x;
    return found;
  }

  void set_all(Mask members, unsigned value) {
    while (members) set(take_lowest(members), value);
  }
#endif

 private:
  std::uint8_t bytes_[64];
};

}  // namespace decrema
