// The count of work may stand anywhere: it passes 2^32, and even wraps, without effect.

#include "helpers/families.hpp"
#include "helpers/shadowed_graph.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

std::uint64_t work_of_a_teardown(const GraphSpec& spec, std::uint64_t start) {
  ShadowedGraph shadowed(spec);
  const_cast<Journal&>(shadowed.graph.hierarchy().journal()).work = start;
  for (const Index id : Random(2).permutation(spec.edges.size())) {
    shadowed.remove_edge(id);
    if (id % 100 == 0) shadowed.verify(spec.edges);
  }
  return shadowed.graph.work() - start;
}

}  // namespace

int main() {
  Random random(1);
  const Index n = 400;
  const std::vector<Edge> edges = lattice(random, n, 20, 14, 4);
  const std::vector<Index> sizes{16, 128};
  for (const auto oracle : {OracleKind::search, OracleKind::dynamic, OracleKind::numbered}) {
    const GraphSpec spec{n, edges, divided(n, edges, sizes), oracle};
    const std::uint64_t work = work_of_a_teardown(spec, 0);
    for (const std::uint64_t edge :
         {std::uint64_t{1} << 31, std::uint64_t{1} << 32, std::uint64_t{0}})
      DECREMA_CHECK(work_of_a_teardown(spec, edge - work / 2) == work);
  }
}
