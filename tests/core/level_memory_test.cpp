// Memory depends on the state of a graph, and not on how long its history is.

#include "check/check.hpp"
#include "helpers/families.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

constexpr Index side = 12, n = side * side;

// Arrays double when they grow, so a late record of one of them may add a share.
template <class Event>
void stays_level(Graph& graph, int events, Event event) {
  for (int i = 0; i < events / 4; ++i) event();
  const std::size_t warm = graph.bytes();
  for (int i = 0; i < events; ++i) event();
  DECREMA_CHECK(graph.bytes() <= warm + warm / 4);
  check(graph);
}

// With a share of the edges out, one fails and another returns; now and then a node does both.
void under_churn(const GraphSpec& spec, Index out, int events) {
  Random random(2);
  Graph graph(spec);
  std::vector<Index> order = random.permutation(graph.num_edges());
  for (Index i = 0; i < out; ++i) graph.remove_edge(order[i]);
  stays_level(graph, events, [&] {
    Index &failed = order[random.below(out)],
          &sound = order[out + random.below(order.size() - out)];
    const Index v = random.one_in(8) ? random.below(n) : none;
    if (v != none) graph.remove_node(v);
    graph.remove_edge(sound);
    graph.restore_edge(failed);
    if (v != none) graph.restore_node(v);
    std::swap(failed, sound);
  });
}

void under_undone_additions(const GraphSpec& spec, int events) {
  Random random(3);
  Graph graph(spec);
  graph.incidence().between(0, 1);
  stays_level(graph, events, [&] {
    graph.begin_trial();
    const Index u = random.below(n), v = graph.add_node(random.below(3));
    const Index first = graph.add_edge(u, v);
    graph.add_edge(v, random.below(n));
    graph.remove_edge(random.one_in(2) ? first : random.below(first));
    if (random.one_in(4)) graph.remove_node(u);
    graph.undo_trial();
  });
}

void a_long_undo_log_is_given_back(bool keeps) {
  Random random(4);
  const Index nodes = 4900;
  const std::vector<Edge> edges = lattice(random, nodes, 70, 16, 0);
  const std::vector<Index> sizes{64};
  const GraphSpec spec{nodes, edges, divided(nodes, edges, sizes), OracleKind::search};
  Graph tried(spec), bare(spec);
  tried.begin_trial();
  for (const Index id : random.permutation(edges.size()))
    for (Graph* graph : {&tried, &bare}) graph->remove_edge(id);
  const std::size_t during = tried.bytes();
  keeps ? tried.keep_trial() : tried.undo_trial();
  DECREMA_CHECK(during > 2 * bare.bytes() && tried.bytes() <= bare.bytes() + bare.bytes() / 8);
}

}  // namespace

int main() {
  Random random(1);
  const std::vector<Edge> edges = lattice(random, n, side, 12, 2);
  const std::vector<Index> sizes{12, 60};
  const auto m = static_cast<Index>(edges.size());
  for (const Nesting& nesting : {divided(n, edges, sizes), Nesting{}}) {
    for (const auto oracle : {OracleKind::numbered, OracleKind::dynamic}) {
      const GraphSpec spec{n, edges, nesting, oracle};
      const int events = oracle == OracleKind::dynamic ? 800 : 8000;
      for (const Index out : {m / 20, m * 2 / 5}) under_churn(spec, out, events);
      under_undone_additions(spec, events);
    }
  }
  for (const bool keeps : {false, true}) a_long_undo_log_is_given_back(keeps);
}
