// Numberings under the usual policy, on graphs whose searches are long enough to get one.

#include "check/check.hpp"
#include "helpers/random_graphs.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

// The edges go in order, undivided if there are no regions. Shuffling the nodes moves the poles
// about.
void tear_down(Index n, std::vector<Edge> edges, const std::vector<Index>& regions,
               Random& random) {
  const std::vector<Index> names = random.permutation(n);
  for (Edge& edge : edges) edge = {names[edge.u], names[edge.v]};
  Graph graph({n, edges, regions.empty() ? Nesting{} : Nesting{regions}, OracleKind::search});
  const Patchwork& cells = graph.hierarchy().level(0).graph();
  bool was_numbered = false;
  for (Index id = 0; id < edges.size(); ++id) {
    graph.remove_edge(id);
    for (Index x = 0; !was_numbered && x < cells.num_nodes(); ++x)
      if (const Index block = cells.node(x).block; block != none && cells.node(x).degree > 0)
        was_numbered = cells.node(block).content == none && cells.node(block).numbered > 0;
    if (id % 32 == 0) graph.hierarchy().level(0).check();
    if (id % 2048 == 0) check(graph);
  }
  DECREMA_CHECK(was_numbered);
}

// A hub takes more steps to scan than a mend may, and leaves of a few spokes split beside it.
void wheel(Index run, Random& random) {
  constexpr Index spokes = 2000;
  std::vector<Edge> edges;
  std::vector<Index> regions;
  for (const bool is_rim : {false, true})
    for (Index i = 0; i < spokes; ++i) {
      edges.push_back({i, is_rim ? (i + 1) % spokes : spokes});
      if (run > 0) regions.push_back(i / run);
    }
  tear_down(spokes + 1, edges, regions, random);
}

// Random chords make parts of every size.
void ring_with_chords(Index run, Random& random) {
  constexpr Index n = 4000;
  const std::vector<Index> matched = random.permutation(n);
  std::vector<Edge> edges;
  std::vector<Index> regions;
  for (Index i = 0; i < n; ++i) edges.push_back({i, (i + 1) % n});
  for (Index i = 0; i < n; i += 2) edges.push_back({matched[i], matched[i + 1]});
  for (const Edge edge : edges)
    if (run > 0) regions.push_back(edge.u / run);
  tear_down(n, edges, regions, random);
}

}  // namespace

int main() {
  Random random(0);
  for (const Index run : {0u, 3u}) {
    wheel(run, random);
    ring_with_chords(run, random);
  }
}
