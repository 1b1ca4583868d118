// Random removals and trials on random divisions, against brute force and a rebuild.
// Usage: graph_test [FIRST_SEED [SEEDS [MOST_NODES]]]

#include <cstdio>
#include <cstdlib>

#include "check/check.hpp"
#include "helpers/brute_force.hpp"
#include "helpers/random_graphs.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

void tear_down(std::uint64_t seed, Index most_nodes) {
  Random random(seed);
  const Index n = 1 + random.below(random.one_in(8) ? most_nodes : most_nodes / 5);
  const std::vector<Edge> edges = random_edges(random, n);
  Graph graph({n, edges, random_nesting(random, edges.size(), random.below(5)),
               static_cast<OracleKind>(random.below(3))});
  const auto verify = [&] {
    if (!random.one_in(1 + n / 20)) return;
    check(graph);
    check_queries_from(graph, random.below(n));
  };
  const auto remove_something = [&](Index id) {
    if (const Index v = random.below(n); random.one_in(30) && graph.has_node(v))
      graph.remove_node(v);
    if (graph.has_edge(id)) graph.remove_edge(id);
    verify();
  };

  verify();
  std::vector<Index> order = random.permutation(edges.size());
  if (random.one_in(5)) std::sort(order.begin(), order.end());
  std::vector<Census::Totals> before_trial;
  for (const Index id : order) {
    if (random.one_in(15)) {
      before_trial.push_back(graph.census().totals());
      graph.begin_trial();
      for (Index i = random.below(8); i > 0; --i) remove_something(random.below(edges.size()));
    }
    for (; !before_trial.empty() && !random.one_in(4); before_trial.pop_back()) {
      if (random.one_in(4)) {
        graph.keep_trial();
        continue;
      }
      graph.undo_trial();
      DECREMA_CHECK(graph.census().totals() == before_trial.back());
      verify();
    }
    remove_something(id);
  }
  check(graph);
}

}  // namespace

int main(int argc, char** argv) {
  const auto argument = [&](int i, std::uint64_t otherwise) -> std::uint64_t {
    return i < argc ? std::strtoull(argv[i], nullptr, 10) : otherwise;
  };
  const std::uint64_t first = argument(1, 0), seeds = argument(2, 600);
  for (std::uint64_t seed = first; seed < first + seeds; ++seed) {
    try {
      tear_down(seed, static_cast<Index>(argument(3, 200)));
    } catch (const std::exception& error) {
      std::printf("seed %llu: %s\n", static_cast<unsigned long long>(seed), error.what());
      return 1;
    }
  }
}
