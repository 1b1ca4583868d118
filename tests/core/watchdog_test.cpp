// The soak's watchdog barks once the beats have stopped, and not because it is sent away.

#include "helpers/watchdog.hpp"

#include <future>

#include "support/base.hpp"

using namespace decrema::testing;
using namespace std::chrono_literals;

int main() {
  std::promise<void> barked;
  const std::future<void> bark = barked.get_future();
  Watchdog(1h, [&] { barked.set_value(); });
  DECREMA_CHECK(bark.wait_for(0s) == std::future_status::timeout);

  Watchdog watchdog(5ms, [&] { barked.set_value(); });
  watchdog.beat();
  DECREMA_CHECK(bark.wait_for(1min) == std::future_status::ready);
}
