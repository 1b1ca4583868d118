// Finding edges by their ends, small components in a large graph, and hubs on both sides of a cut.

#include "helpers/families.hpp"
#include "helpers/shadowed_graph.hpp"

using namespace decrema;
using namespace decrema::testing;

int main() {
  // Two wheels, joined at their rims by two edges, among many isolated nodes.
  const Index spokes = 100, wheel = spokes + 1, n = 600 * wheel;
  std::vector<Edge> edges{{1, wheel + 1}, {50, wheel + 50}};
  for (const Index hub : {Index{0}, wheel})
    for (Index i = 1; i <= spokes; ++i) {
      edges.push_back({hub, hub + i});
      edges.push_back({hub + i, hub + 1 + i % spokes});
    }
  ShadowedGraph shadowed({n, edges, {}, OracleKind::search});
  shadowed.remove_edge(0);
  shadowed.verify_listings(shadowed.verify(edges));
  shadowed.remove_edge(1);
  const Recomputed truth = shadowed.verify(edges);
  for (const Edge pair : {edges[0], edges[2], Edge{0, wheel}})
    shadowed.verify_incidence(truth, pair);

  const std::vector<Edge> pairs{{0, wheel}, edges[2], edges[0]};
  DECREMA_CHECK(shadowed.graph.incidence().one_for_each(pairs) ==
                std::vector<Index>{none, 2, none});
}
