// Tears down random graphs until enough edges have been removed, comparing with recomputation.
// Usage: soak REMOVALS [FIRST_SEED [MOST_NODES [THREADS]]]
// Each seed is one graph. `soak 1 SEED MOST_NODES 1` repeats it.

#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <thread>

#include "teardown.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

// Small graphs are many, since they meet the odd cases; large ones have most of the removals.
Index random_size(Random& random, Index most) {
  const Index roll = random.below(1000);
  const Index bound = roll < 900 ? 50 : roll < 980 ? 1000 : roll < 998 ? 60'000 : most;
  return 1 + random.below(std::min(bound, most));
}

class Soak {
 public:
  Soak(std::uint64_t removals, std::uint64_t first_seed, Index most_nodes)
      : goal_(removals), next_seed_(first_seed), most_nodes_(most_nodes) {}

  void work() {
    for (std::unique_lock lock(mutex_); total_.removals < goal_;) {
      const std::uint64_t seed = next_seed_++;
      lock.unlock();
      const Tally tally = tear_down(seed);
      lock.lock();
      const std::uint64_t tenths = total_.removals * 10 / goal_;
      for (const auto count : {&Tally::graphs, &Tally::removals, &Tally::queries, &Tally::trials,
                               &Tally::recomputations, &Tally::checks})
        total_.*count += tally.*count;
      if (total_.removals < goal_ && total_.removals * 10 / goal_ > tenths) report("so far");
    }
  }

  void report(const char* heading) const {
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start_;
    std::printf("%s: %" PRIu64 " removals, %" PRIu64 " checked queries, %" PRIu64
                " trials, %" PRIu64 " recomputations, %" PRIu64 " check() calls, %" PRIu64
                " graphs, %.0f s\n",
                heading, total_.removals, total_.queries, total_.trials, total_.recomputations,
                total_.checks, total_.graphs, time.count());
    std::fflush(stdout);
  }

 private:
  Tally tear_down(std::uint64_t seed) const {
    Random random(seed);
    Tally tally;
    Sample sample{};
    try {
      sample = random_sample(random, random_size(random, most_nodes_));
      Teardown(random, sample.spec, tally).run();
    } catch (const std::exception& error) {
      std::fprintf(stderr, "%s: %s\nRepeat with: soak 1 %" PRIu64 " %u 1\n",
                   sample.description.c_str(), error.what(), seed, most_nodes_);
      std::_Exit(1);
    }
    return tally;
  }

  std::mutex mutex_;
  std::uint64_t goal_, next_seed_;
  Index most_nodes_;
  Tally total_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace

int main(int argc, char** argv) {
  std::uint64_t arguments[] = {0, 0, 400'000, 2};
  bool usable = argc >= 2 && argc <= 5;
  for (int i = 1; usable && i < argc; ++i) {
    char* end;
    arguments[i - 1] = std::strtoull(argv[i], &end, 10);
    usable = end != argv[i] && *end == '\0';
  }
  const auto [removals, first_seed, most_nodes, threads] = arguments;
  if (!usable || removals == 0 || most_nodes == 0 || most_nodes >= max_nodes || threads == 0) {
    std::fputs("Usage: soak REMOVALS [FIRST_SEED [MOST_NODES [THREADS]]]\n", stderr);
    return 2;
  }
  Soak soak(removals, first_seed, static_cast<Index>(most_nodes));
  std::vector<std::thread> others;
  while (others.size() + 1 < threads) others.emplace_back(&Soak::work, &soak);
  soak.work();
  for (std::thread& thread : others) thread.join();
  soak.report("no difference");
}
