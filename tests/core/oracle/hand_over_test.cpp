// A cell whose searches overspend goes to the dynamic oracle, and stays there when a trial is
// undone.

#include "check/check.hpp"
#include "helpers/families.hpp"
#include "helpers/shadowed_graph.hpp"

using namespace decrema;
using namespace decrema::testing;

int main() {
  const Index length = 6000, n = 2 * length;
  const std::vector<Edge> edges = nested_cycles(2, length);
  ShadowedGraph shadowed({n, edges, {}, OracleKind::search});
  const auto has_mirror = [&] {
    return shadowed.graph.hierarchy().level(0).oracle().bytes() > 100 * n;
  };
  Index next = 0;
  const auto remove_some = [&] {
    for (int i = 0; i < 50; ++i) shadowed.remove_edge(next++);
  };

  while (!has_mirror()) {
    DECREMA_CHECK(next < length);
    remove_some();
  }
  remove_some();
  shadowed.verify(edges);
  shadowed.begin_trial();
  remove_some();
  shadowed.remove_node(length + next);
  shadowed.verify(edges);
  shadowed.undo_trial();
  DECREMA_CHECK(has_mirror());
  remove_some();
  shadowed.verify(edges);
  check(shadowed.graph);
}
