// Billions of trials on one graph. A stamp or a counter of 32 bits would come round again.

#include <cstdio>

#include "check/check.hpp"
#include "helpers/families.hpp"
#include "helpers/shadowed_graph.hpp"

using namespace decrema;
using namespace decrema::testing;

int main() {
  Random random(1);
  const Index n = 900;
  const std::vector<Edge> edges = lattice(random, n, 30, 12, 2);
  const std::vector<Index> sizes{16, 128}, order = random.permutation(edges.size());
  ShadowedGraph shadowed({n, edges, divided(n, edges, sizes), OracleKind::numbered});
  Graph& graph = shadowed.graph;
  const Journal& journal = graph.hierarchy().journal();
  const auto try_removals = [&] {
    shadowed.begin_trial();
    for (const Index id : order) shadowed.remove_edge(id);
    shadowed.undo_trial();
  };

  // The second teardown begins at the epoch that the first stamped, but for its high bits.
  const std::uint64_t stamped = journal.epoch();
  std::uint64_t trials = 0;
  try_removals();
  for (; journal.epoch() < stamped + (std::uint64_t{1} << 32); ++trials) {
    graph.begin_trial();
    graph.undo_trial();
  }
  try_removals();
  shadowed.verify(edges);
  check(graph);

  // Nor may trials leave anything behind that adds up.
  const std::size_t bytes = graph.bytes();
  for (int i = 0; i < 2000; ++i) try_removals();
  DECREMA_CHECK(graph.bytes() == bytes);
  shadowed.verify(edges);
  std::printf("no difference after %llu trials\n", static_cast<unsigned long long>(trials));
}
