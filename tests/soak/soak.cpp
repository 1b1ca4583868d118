// Puts random graphs through mixed changes until there have been enough, against recomputation.
// Usage: soak CHANGES [FIRST_SEED [MOST_NODES [THREADS]]]
// Each seed is one graph. `soak 1 SEED MOST_NODES 1` repeats it.

#include <cinttypes>
#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "history.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

// For one change, or one comparison.
constexpr std::chrono::seconds patience{120};

// The graph that a thread is at, for whichever way it fails.
struct Subject {
  std::atomic<std::uint64_t> seed;
  Index most_nodes;

  [[noreturn]] void fail(const char* what) const {
    std::fprintf(stderr, "%s\nRepeat with: soak 1 %" PRIu64 " %u 1\n", what, seed.load(),
                 most_nodes);
    std::_Exit(1);
  }
};
thread_local Subject subject;

// Test builds leave this to the sanitizers, which say more.
void report_crashes() {
#ifndef DECREMA_ASSERTIONS
  for (const int signal : {SIGSEGV, SIGABRT})
    std::signal(signal, [](int) { subject.fail("crashed"); });
#endif
}

// Small graphs are many, since they meet the odd cases; large ones have most of the changes.
Index random_size(Random& random, Index most) {
  const Index roll = random.below(1000);
  const Index bound = roll < 900 ? 50 : roll < 980 ? 1000 : roll < 998 ? 60'000 : most;
  return 1 + random.below(std::min(bound, most));
}

class Soak {
 public:
  Soak(std::uint64_t changes, std::uint64_t first_seed, Index most_nodes)
      : goal_(changes), next_seed_(first_seed), most_nodes_(most_nodes) {}

  void work() {
    subject.most_nodes = most_nodes_;
    Watchdog watchdog(patience, [stuck = &subject] { stuck->fail("no progress"); });
    for (std::unique_lock lock(mutex_); total_.changes() < goal_; lock.lock()) {
      subject.seed = next_seed_++;
      lock.unlock();
      run_one(watchdog);
    }
  }

  void report(const char* heading) const {
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start_;
    const std::pair<std::uint64_t, const char*> counts[] = {
        {total_.changes(), "changes"},
        {total_.removals, "removals"},
        {total_.restorations, "restorations"},
        {total_.additions, "additions"},
        {total_.weights, "weights"},
        {total_.trials, "trials"},
        {total_.logs, "checked logs"},
        {total_.queries, "checked queries"},
        {total_.recomputations, "recomputations"},
        {checks_, "check() calls"},
        {graphs_, "graphs"}};
    std::printf("%s:", heading);
    for (const auto& [count, name] : counts) std::printf(" %" PRIu64 " %s,", count, name);
    std::printf(" %.0f s\n", time.count());
    std::fflush(stdout);
  }

 private:
  void run_one(Watchdog& watchdog) {
    Random random(subject.seed);
    Sample sample{};
    try {
      sample = random_sample(random, random_size(random, most_nodes_));
      History history(random, sample.spec, watchdog);
      history.run();
      add_up(history);
    } catch (const std::exception& error) {
      subject.fail((sample.description + ": " + error.what()).c_str());
    }
  }

  void add_up(const History& history) {
    const std::lock_guard lock(mutex_);
    const std::uint64_t tenths = total_.changes() * 10 / goal_;
    for (const auto count :
         {&Tally::removals, &Tally::restorations, &Tally::additions, &Tally::weights,
          &Tally::trials, &Tally::logs, &Tally::queries, &Tally::recomputations})
      total_.*count += history.tally().*count;
    checks_ += history.checks;
    ++graphs_;
    if (total_.changes() < goal_ && total_.changes() * 10 / goal_ > tenths) report("so far");
  }

  std::mutex mutex_;
  std::uint64_t goal_, next_seed_, checks_ = 0, graphs_ = 0;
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
  const auto [changes, first_seed, most_nodes, threads] = arguments;
  if (!usable || changes == 0 || most_nodes == 0 || most_nodes >= max_nodes || threads == 0) {
    std::fputs("Usage: soak CHANGES [FIRST_SEED [MOST_NODES [THREADS]]]\n", stderr);
    return 2;
  }
  report_crashes();
  Soak soak(changes, first_seed, static_cast<Index>(most_nodes));
  std::vector<std::thread> others;
  while (others.size() + 1 < threads) others.emplace_back(&Soak::work, &soak);
  soak.work();
  for (std::thread& thread : others) thread.join();
  soak.report("no difference");
}
