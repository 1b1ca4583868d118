// Runs independent work on two threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>

#include "support/base.hpp"

namespace decrema {

// Calls `work(begin, end)`, which must not throw, on ranges of at most `chunk` that cover 0 to
// `count`. The threads take chunks as they come free, so a busy second core delays nothing.
template <class Work>
void in_parallel(Index count, Index chunk, Index least_worth_a_thread, Work work) {
  std::atomic<Index> next = 0;
  const auto run = [&] {
    for (Index begin; (begin = next.fetch_add(chunk, std::memory_order_relaxed)) < count;)
      work(begin, std::min(begin + chunk, count));
  };
  std::thread second;
  if (count >= least_worth_a_thread && std::thread::hardware_concurrency() > 1) {
    try {
      second = std::thread(run);
    } catch (const std::exception&) {
      // No thread is to be had, so this one does it all.
    }
  }
  run();
  if (second.joinable()) second.join();
}

}  // namespace decrema
