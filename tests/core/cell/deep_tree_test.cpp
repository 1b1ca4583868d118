// A single cell grows a long path at its far end, without walking to the root for each edge.

#include "check/check.hpp"

using namespace decrema;

namespace {

double work_for_an_edge(Index n) {
  Graph graph({n, {}, {}, OracleKind::search});
  for (Index v = 1; v < n; ++v) graph.add_edge(v - 1, v);
  check(graph);
  return static_cast<double>(graph.work()) / n;
}

}  // namespace

int main() { DECREMA_CHECK(work_for_an_edge(16'000) < 3 * work_for_an_edge(1000)); }
