// On graphs large enough to use it, the lookahead stays in bounds and changes no answer.

#include "bulk/lookahead.hpp"

#include "helpers/families.hpp"
#include "helpers/shadowed_graph.hpp"

using namespace decrema;
using namespace decrema::testing;

int main() {
  Random random(1);
  const Index side = 180, n = side * side + 1;
  std::vector<Edge> edges = lattice(random, n - 1, side, 9, 1);
  for (Index i = 0; i < 100; ++i) edges.push_back({random.below(n), n - 1});
  edges.insert(edges.end(), 100, {7, 7});
  const std::vector<Index> order = random.permutation(edges.size());
  // With leaves; with regions too large for them; with too many for them.
  for (const std::vector<Index>& sizes : {std::vector<Index>{64, 2000}, {100, 2000}, {4, 2000}}) {
    ShadowedGraph shadowed({n, edges, divided(n, edges, sizes), OracleKind::search});
    DECREMA_CHECK((shadowed.graph.hierarchy().leaves() != nullptr) == (sizes[0] == 64));
    const auto removals = std::span(order).first(order.size() / 5);
    Lookahead lookahead(shadowed.graph, removals);
    for (std::size_t i = 0; i < removals.size(); ++i) {
      lookahead.before(i);
      shadowed.remove_edge(removals[i]);
    }
    // Their edges include some that are gone, and some that go with the node before.
    std::vector<Index> nodes(2000);
    std::iota(nodes.begin(), nodes.end(), n - 2000);
    NodeLookahead node_lookahead(shadowed.graph, nodes);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      node_lookahead.before(i);
      shadowed.remove_node(nodes[i]);
    }
    shadowed.verify(std::span(edges).last(5000));

    // Restorations among removals, with ids that recur while they are being fetched, and added
    // ones.
    for (Index i = 0; i < 200; ++i) shadowed.add_edge({random.below(n), shadowed.add_node()});
    std::vector<Index> flips(removals.begin(), removals.begin() + 6000);
    for (std::size_t i = 30; i < flips.size(); i += 3)
      flips[i] = random.one_in(4) ? shadowed.graph.num_edges() - 1 - random.below(300)
                                  : flips[i - 1 - random.below(30)];
    Lookahead flip_lookahead(shadowed.graph, flips);
    for (std::size_t i = 0; i < flips.size(); ++i) {
      flip_lookahead.before(i);
      const Index id = flips[i];
      shadowed.plain().is_removed(id) ? shadowed.restore_edge(id) : shadowed.remove_edge(id);
    }
    NodeLookahead return_lookahead(shadowed.graph, nodes);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      return_lookahead.before(i);
      shadowed.restore_node(nodes[i]);
    }
    shadowed.verify(std::span(edges).last(5000));
  }
}
