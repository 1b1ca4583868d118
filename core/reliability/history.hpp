// The failures and repairs of independent elements, in the order of time, from the steady state.
// Times up and times down are exponential. Nothing in a history costs time for each element: an
// event takes expected O(1), and a step of a heap of the elements that are down.
#pragma once

#include <optional>
#include <random>

#include "reliability/lottery.hpp"

namespace decrema {

class History {
 public:
  // Both are finite and not negative, in one unit of time.
  struct Element {
    double failure_rate, repair_time;
  };
  struct Event {
    double time;
    Index element;
    bool is_repair;
  };

  explicit History(std::vector<Element> elements);

  // Starts anew at time 0. The history depends on the seed alone.
  void begin(std::uint64_t seed);
  // The next event, unless it comes at `end` or later.
  std::optional<Event> next(double end);
  // Visits the elements that are down.
  template <class Visit>
  void for_down(Visit visit) const {
    for (const Event& event : due_)
      if (event.is_repair) visit(event.element);
  }

 private:
  double uniform() { return static_cast<double>(random_() >> 11) * 0x1p-53; }
  double exponential();
  void fail(Index element, double time);
  void schedule_failure(Index element, double time);
  void schedule(Event event);

  std::vector<Element> elements_;
  // Failures strike as one Poisson process, and a strike on what is down is passed over. Most would
  // be for an element that is mostly down, so its failures wait in the heap instead.
  Lottery strikes_, initial_strikes_;
  std::vector<Index> mostly_down_;
  std::vector<bool> is_down_;
  std::vector<Event> due_;  // a heap, the earliest first
  double next_strike_ = 0;
  std::mt19937_64 random_;
};

}  // namespace decrema
