// libFuzzer: any multigraph and any sizes give a valid division.

#include "division/check_division.hpp"
#include "input.hpp"

using namespace decrema;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  testing::Input input(data, size);
  const Index n = 1 + input.below(256);
  std::vector<Index> sizes{2 + input.below(80)};
  for (Index more = input.below(4); more > 0; --more)
    sizes.push_back(sizes.back() + input.below(100));
  // A run of edges, whose ends move by a step each, spells a path, a star or a bundle.
  std::vector<Edge> edges;
  while (!input.empty() && edges.size() < 1000) {
    const Index u = input.below(n), v = input.below(n), shape = input.below(256);
    for (Index i = 0; i <= (shape < 128 ? 0 : shape / 4 % 32); ++i)
      edges.push_back({(u + i * (shape & 1)) % n, (v + i * (shape >> 1 & 1)) % n});
  }
  division::check_division(n, edges, sizes);
  const std::vector<division::Level> wary = division::divide(n, edges, sizes, 1.0);
  DECREMA_CHECK(wary.empty() || wary[0].region == division::divide(n, edges, sizes)[0].region);
  return 0;
}
