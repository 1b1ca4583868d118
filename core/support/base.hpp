// Index types, assertions and errors that the whole core shares.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>

namespace decrema {

using Index = std::uint32_t;
inline constexpr Index none = ~Index{0};
inline constexpr Index minus_one = none;  // counts wrap, so a loss is added like a gain

// Small enough that two arcs for each edge, and the tag bits beside an index, fit an Index.
inline constexpr Index max_nodes = Index{1} << 28;
inline constexpr Index max_edges = Index{1} << 28;

// The two nodes of an edge. A row of the (m, 2) array that Python holds has the same layout.
struct Edge {
  Index u, v;
};

// The caller's input cannot be used.
struct InvalidInput : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

// The core's own state is wrong.
struct BrokenInvariant : std::logic_error {
  using std::logic_error::logic_error;
};

[[noreturn]] void fail_invariant(const char* condition, const char* file, int line);

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
  // Or GCC takes a function or loop that only prefetches for one without effect, and drops it.
  asm volatile("");
#endif
}

}  // namespace decrema

#ifdef _MSC_VER
#define DECREMA_NOINLINE __declspec(noinline)
#else
#define DECREMA_NOINLINE [[gnu::noinline]]
#endif

// Always evaluated: for whole-structure checks and for tests.
#define DECREMA_CHECK(...) \
  ((__VA_ARGS__) ? void() : ::decrema::fail_invariant(#__VA_ARGS__, __FILE__, __LINE__))

// Evaluated in test builds only.
#ifdef DECREMA_ASSERTIONS
#define DECREMA_ASSERT(...) DECREMA_CHECK(__VA_ARGS__)
#else
#define DECREMA_ASSERT(...) static_cast<void>(sizeof(!(__VA_ARGS__)))
#endif
