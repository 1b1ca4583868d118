// Who may use a graph when.
//
// Short calls hold the GIL throughout. Long ones release it, so they leave word here, and a call
// that would collide with one is refused, or waits in a queue. Fields change only with the GIL
// held.
#pragma once

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>

#include "common.hpp"

namespace decrema::bindings {

class Turns {
 public:
  // After any of these, the turn lasts until Python code next runs.
  void check_read() const {
    if (state_ != State::ready) [[unlikely]]
      refuse();
  }
  void check_write() const {
    if (!is_free(true) || is_broken()) [[unlikely]]
      refuse();
  }
  void wait_to_read() {
    wait(false, true);
    check_read();
  }
  void wait_to_write() {
    wait(true, true);
    check_write();
  }
  // For the end of a `with` block, which Ctrl-C must not keep from happening. False if the graph is
  // broken: the MemoryError that broke it is on its way out, and should be seen.
  bool wait_to_finish(bool to_write) {
    wait(to_write, false);
    if (is_broken()) return false;
    to_write ? check_write() : check_read();
    return true;
  }

  // Each runs `work`, for which the caller has the turn. Only the last two may release the GIL.
  // A Python error, such as Ctrl-C, arises between changes. Any other leaves one half done.
  template <class Work>
  void changing(Work work) {
    prepare_to_throw();
    try {
      work();
    } catch (const nb::python_error&) {
      throw;
    } catch (...) {
      state_ = State::broken;
      throw;
    }
  }
  template <class Work>
  auto reading(Work work) {
    const Listed reader(*this, readers_);
    return work();
  }
  template <class Work>
  auto alone(Work work) {
    const Listed writer(*this, writers_);
    struct Leave {
      State& state;
      ~Leave() { state = state == State::broken ? state : State::ready; }
    } leave{state_ = State::changing};
    return work();
  }

 private:
  enum class State { ready, changing, broken };
  using Threads = std::vector<unsigned long>;

  // This thread is in that list for the lifetime of the object.
  class Listed {
   public:
    Listed(Turns& turns, Threads& list) : turns_(turns), list_(list) {
      prepare_to_throw();
      list.push_back(PyThread_get_thread_ident());
    }
    ~Listed() {
      list_.erase(std::find(list_.begin(), list_.end(), PyThread_get_thread_ident()));
      turns_.wake();
    }

   private:
    Turns& turns_;
    Threads& list_;
  };

  bool is_broken() const { return state_ == State::broken; }
  bool is_free(bool to_write) const {
    return state_ != State::changing && (!to_write || readers_.empty());
  }

  [[noreturn]] void refuse() const {
    raise_error("GraphUnavailable",
                is_broken()
                    ? "the graph ran out of memory in the middle of a change, and is unusable"
                : state_ == State::changing ? "the graph is being changed by another thread"
                                            : "the graph is being read by another thread");
  }

  void wait(bool to_write, bool heeds_signals) {
    if (!queue_.empty() || !is_free(to_write)) [[unlikely]]
      queue_up(to_write, heeds_signals);
  }

  void queue_up(bool to_write, bool heeds_signals) {
    const unsigned long me = PyThread_get_thread_ident();
    // A signal handler or a finaliser that has cut into this thread's own call would wait forever.
    for (const Threads* list : {&readers_, &writers_, &queue_})
      if (std::count(list->begin(), list->end(), me)) return;
    const Listed waiting(*this, queue_);
    while (queue_[0] != me || !is_free(to_write)) {
      without_gil([this, seen = wakings_] {
        std::unique_lock lock(mutex_);
        // The limit is only for Ctrl-C, which wakes nobody.
        woken_.wait_for(lock, std::chrono::milliseconds(100), [&] { return wakings_ != seen; });
      });
      if (heeds_signals && PyErr_CheckSignals() != 0) throw nb::python_error();
    }
  }

  void wake() {
    if (queue_.empty()) return;
    const std::lock_guard lock(mutex_);
    ++wakings_;
    woken_.notify_all();
  }

  State state_ = State::ready;
  Threads readers_, queue_, writers_;
  std::uint64_t wakings_ = 0;
  std::mutex mutex_;
  std::condition_variable woken_;
};

// Calls `step` without the GIL until it returns false, looking for signals between some calls.
template <class Step>
void run_interruptibly(Step step) {
  using Clock = std::chrono::steady_clock;
  const auto run_a_while = [&] {
    const auto until = Clock::now() + std::chrono::milliseconds(50);
    while (step())
      if (Clock::now() >= until) return true;
    return false;
  };
  while (without_gil(run_a_while))
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

}  // namespace decrema::bindings
