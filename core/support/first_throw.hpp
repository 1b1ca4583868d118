// A thread's first exception needs a little memory. In a loaded module, glibc ends the process if
// there is none, which is just when std::bad_alloc is thrown. So it is taken beforehand.
#pragma once

#include <cstdlib>
#include <exception>

namespace decrema {

inline void prepare_to_throw() {
  [[maybe_unused]] volatile int pending = std::uncaught_exceptions();
}

// For a thread that may have started with no memory left. If false, it must not throw.
inline bool try_to_prepare_to_throw() {
  void* volatile room = std::malloc(16384);
  if (!room) return false;
  std::free(room);
  prepare_to_throw();
  return true;
}

}  // namespace decrema
