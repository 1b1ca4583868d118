// Counted work of changes that can be repeated for ever, and of changes in trials.

#include "graph.hpp"
#include "helpers/families.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

template <class Call>
std::uint64_t work_of(Graph& graph, Call call) {
  const std::uint64_t before = graph.work();
  call();
  return graph.work() - before;
}

void try_removing(Graph& graph, Index id) {
  graph.begin_trial();
  graph.remove_edge(id);
  graph.undo_trial();
}

// Each of these edges decides about bridges or components along the whole graph.
void a_flip_does_not_walk(Index n, const std::vector<Edge>& edges, Index also_out = none) {
  const std::vector<Index> sizes{64, 1024};
  Graph graph({n, edges, divided(n, edges, sizes), OracleKind::search});
  if (also_out != none) graph.remove_edge(also_out);
  for (const Index id : {n / 7, n / 4, n / 3}) {
    const Census::Totals before = graph.census().totals();
    const auto flip_often = [&] {
      for (int i = 0; i < 10; ++i) {
        graph.remove_edge(id);
        DECREMA_CHECK(graph.census().totals().components > before.components ||
                      graph.census().totals().bridges > before.bridges);
        graph.restore_edge(id);
      }
    };
    DECREMA_CHECK(work_of(graph, flip_often) < 10 * (n / 4));
    DECREMA_CHECK(graph.census().totals() == before);
  }
}

void flips_in_long_graphs() {
  Random random(1);
  const Index n = 60'000;
  std::vector<Edge> ladder = nested_cycles(2, n / 2);
  a_flip_does_not_walk(n, nested_cycles(1, n));
  a_flip_does_not_walk(n, lattice(random, n, n, 0, 0));
  ladder.erase(ladder.begin() + n - 1);
  a_flip_does_not_walk(n, ladder, n / 2 - 1);
}

void a_mirror_survives_an_undo() {
  const Index n = 4000;
  Graph graph({n, nested_cycles(2, n / 2), {}, OracleKind::dynamic});
  const std::uint64_t mirroring = work_of(graph, [&] { try_removing(graph, n); });
  const std::uint64_t later = work_of(graph, [&] {
    for (Index i = 1; i <= 50; ++i) try_removing(graph, n + i);
  });
  DECREMA_CHECK(mirroring > n && later < mirroring);
}

// Searches alone would take work in proportion to the length for each removal.
void kept_trials_cost_no_more_than_bare_removals() {
  const Index length = 3000, n = 2 * length;
  const GraphSpec spec{n, nested_cycles(2, length), {}, OracleKind::search};
  Graph bare(spec), tried(spec);
  for (Index id = 0; id < n; ++id) {
    bare.remove_edge(id);
    tried.begin_trial();
    tried.undo_trial();
    tried.begin_trial();
    tried.remove_edge(id);
    tried.keep_trial();
  }
  DECREMA_CHECK(tried.work() <= 2 * bare.work());
}

// No numbering lasts in two rings, so the dynamic oracle should not pay for ever more of them.
void the_default_comes_close_to_the_dynamic_oracle() {
  const Index length = 16'000, n = 2 * length;
  GraphSpec spec{n, nested_cycles(2, length), {}, OracleKind::search};
  Graph usual(spec);
  spec.oracle = OracleKind::dynamic;
  Graph dynamic(spec);
  for (Index id = 0; id < usual.num_edges(); ++id) {
    usual.remove_edge(id);
    dynamic.remove_edge(id);
  }
  DECREMA_CHECK(2 * usual.work() < 3 * dynamic.work());
}

// The lists are first pruned inside a trial.
void a_hub_stays_pruned() {
  const Index spokes = 5000;
  std::vector<Edge> edges;
  for (Index i = 0; i < spokes; ++i) edges.push_back({0, i % 2 ? 1 : 2 + i / 2});
  Graph graph({2 + spokes / 2, edges, {}, OracleKind::search});
  for (Index id = 0; id + 2 < spokes; ++id) graph.remove_edge(id);
  const auto look_in_a_trial = [&] {
    graph.begin_trial();
    DECREMA_CHECK(graph.incidence().between(0, 1) == spokes - 1);
    graph.remove_node(0);
    DECREMA_CHECK(graph.incidence().between(0, 1) == none && graph.incidence().at(0).empty());
    graph.undo_trial();
    DECREMA_CHECK(graph.incidence().at(0).size() == 2);
  };
  DECREMA_CHECK(work_of(graph, look_in_a_trial) >= spokes);
  for (int i = 0; i < 3; ++i) DECREMA_CHECK(work_of(graph, look_in_a_trial) < 100);
}

}  // namespace

int main() {
  flips_in_long_graphs();
  a_mirror_survives_an_undo();
  kept_trials_cost_no_more_than_bare_removals();
  the_default_comes_close_to_the_dynamic_oracle();
  a_hub_stays_pruned();
}
