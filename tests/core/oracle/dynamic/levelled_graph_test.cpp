// The level rules alone, on the naive forest, which checks the precondition of every call.
#include "oracle/dynamic/levelled_run.hpp"
#include "oracle/dynamic/naive_forest.hpp"

namespace decrema::dynamic {
namespace {

struct NeverUncovers : NaiveForest {
  void uncover(Level) {}
};

struct UnderstatesSizes : NaiveForest {
  Index path_size(Level) const { return 1; }
};

template <class Forest>
bool is_caught() {
  try {
    run_levelled<Forest>(1, 20);
  } catch (const BrokenInvariant&) {
    return true;
  }
  return false;
}

}  // namespace
}  // namespace decrema::dynamic

int main() {
  using namespace decrema::dynamic;
  Level highest = 0;
  for (unsigned seed = 100; seed < 140; ++seed) {
    highest = std::max(highest, run_levelled<NaiveForest>(seed, 2 + seed % 20));
  }
  DECREMA_CHECK(highest >= 3);
  DECREMA_CHECK(is_caught<NeverUncovers>());
  DECREMA_CHECK(is_caught<UnderstatesSizes>());
}
