// Notices from a thread of its own when another has stopped making progress.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace decrema::testing {

class Watchdog {
 public:
  // Calls `bark` once, when a whole period has passed without a beat.
  Watchdog(std::chrono::milliseconds period, std::function<void()> bark)
      : thread_([this, period, bark] {
          std::unique_lock lock(mutex_);
          while (!wake_.wait_for(lock, period, [&] { return is_over_; }))
            if (!has_beaten_.exchange(false)) return bark();
        }) {}

  ~Watchdog() {
    std::unique_lock lock(mutex_);
    is_over_ = true;
    lock.unlock();
    wake_.notify_one();
    thread_.join();
  }

  void beat() { has_beaten_.store(true, std::memory_order_relaxed); }

 private:
  std::atomic<bool> has_beaten_ = false;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool is_over_ = false;
  std::thread thread_;
};

}  // namespace decrema::testing
