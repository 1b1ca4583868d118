// The sizes in use against a multiset, with gaps across words of four depths, and under an undo.

#include "census/sizes.hpp"

#include <set>

#include "helpers/random_graphs.hpp"

using namespace decrema;
using namespace decrema::testing;

int main() {
  Random random(1);
  Journal journal;
  Sizes sizes(journal);
  std::multiset<Index> twin;
  for (const Index most : {1, 63, 64, 4095, 4096, 262'143, 262'144, 600'000}) {
    sizes.allow(most);
    const auto random_size = [&] {
      const Index offset = random.below(1 + (most - 1) / (1 << random.below(20)));
      return random.one_in(2) ? 1 + offset : most - offset;
    };
    const auto change = [&] {
      if (random.below(12) >= twin.size()) return sizes.add(*twin.insert(random_size()));
      const auto at = std::next(twin.begin(), random.below(twin.size()));
      sizes.remove(*at);
      twin.erase(at);
    };
    for (int step = 0; step < 2000; ++step) {
      change();
      if (random.one_in(10)) {
        const std::multiset<Index> before = twin;
        journal.begin();
        for (int i = 0; i < 5; ++i) change();
        journal.undo();
        twin = before;
      }
      for (const Index size : {random_size(), most, twin.empty() ? 0 : *twin.rbegin()}) {
        const auto at = twin.lower_bound(size);
        DECREMA_CHECK(sizes.below(size) == (at == twin.begin() ? 0 : *std::prev(at)));
        DECREMA_CHECK(sizes.count(size) == twin.count(size));
      }
    }
  }
}
