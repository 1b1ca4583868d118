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

// Without separators, a search takes steps in proportion to the root of the size.
GraphSpec random_chords(Index run, Random& random) {
  constexpr Index n = 20'000;
  std::vector<Edge> edges;
  std::vector<Index> regions;
  for (Index i = 0; i < n; ++i) edges.push_back({i, (i + 1) % n});
  for (Index i = 0; i < n / 2; ++i) edges.push_back({random.below(n), random.below(n)});
  for (const Edge edge : edges) regions.push_back(edge.u / std::max(run, 1u));
  return {n, edges, run > 0 ? Nesting{regions} : Nesting{}, OracleKind::search};
}

void a_numbering_outlasts_short_trials(Index run, Random& random) {
  constexpr Index trials = 5000;
  Graph graph(random_chords(run, random));
  if (run > 0) graph.begin_trial();
  for (Index i = 0; i < trials; ++i) {
    graph.begin_trial();
    graph.remove_edge(random.below(graph.num_edges()));
    graph.undo_trial();
  }
  check(graph);
  DECREMA_CHECK(graph.work() < 500 * trials);
}

void a_numbering_outlasts_restorations(Index run, Random& random) {
  constexpr Index events = 10'000;
  Graph graph(random_chords(run, random));
  std::vector<Index> order = random.permutation(graph.num_edges());
  const Index out = graph.num_edges() / 20;
  for (Index i = 0; i < out; ++i) graph.remove_edge(order[i]);
  const std::uint64_t before = graph.work();
  for (Index i = 0; i < events; i += 2) {
    Index &failed = order[random.below(out)], &sound = order[out + random.below(19 * out)];
    graph.remove_edge(sound);
    graph.restore_edge(failed);
    std::swap(failed, sound);
    if (i % 2000 == 0) check(graph);
  }
  DECREMA_CHECK(graph.work() - before < 400 * events);
}

// Most edges of a dense graph are needed by no node of a numbering, and cost no search.
void tear_down_a_dense_graph(Random& random) {
  constexpr Index n = 2000, m = 10 * n;
  std::vector<Edge> edges;
  for (Index i = 0; i < m; ++i) edges.push_back({random.below(n), random.below(n)});
  Graph graph({n, edges, {}, OracleKind::search});
  for (Index id = 0; id < m / 2; ++id) graph.remove_edge(id);
  DECREMA_CHECK(graph.work() < 100 * (m / 2));
}

// Each node attaches to three others, in proportion to their degrees.
void hubs_as_poles_keep_mends_short(Random& random) {
  constexpr Index n = 4000, graphs = 12;
  std::uint64_t work = 0;
  for (Index i = 0; i < graphs; ++i) {
    std::vector<Edge> grown{{0, 1}}, edges;
    for (Index v = 2; v < n; ++v)
      for (int k = 0; k < 3; ++k) {
        const Edge chosen = grown[random.below(grown.size())];
        grown.push_back({v, random.one_in(2) ? chosen.u : chosen.v});
      }
    for (const Index id : random.permutation(grown.size())) edges.push_back(grown[id]);
    Graph graph({n, edges, {}, OracleKind::search});
    for (const Index id : random.permutation(edges.size())) graph.remove_edge(id);
    work += graph.work();
  }
  DECREMA_CHECK(work < 42 * graphs * 3 * n);
}

}  // namespace

int main() {
  Random random(0);
  tear_down_a_dense_graph(random);
  for (const Index run : {0u, 3u}) {
    wheel(run, random);
    ring_with_chords(run, random);
    a_numbering_outlasts_short_trials(run, random);
    a_numbering_outlasts_restorations(run, random);
  }
  hubs_as_poles_keep_mends_short(random);
}
