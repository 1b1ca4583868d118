// Random changes of every kind, and trials, on random divisions, against brute force and a rebuild.
// Usage: graph_test [FIRST_SEED [SEEDS [MOST_NODES]]]

#include <cstdio>
#include <cstdlib>
#include <iterator>

#include "bulk/listings.hpp"
#include "check/check.hpp"
#include "helpers/brute_force.hpp"
#include "helpers/random_graphs.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

std::vector<Index> difference(const std::vector<Index>& first, const std::vector<Index>& second) {
  std::vector<Index> odd;
  std::ranges::set_symmetric_difference(first, second, std::back_inserter(odd));
  return odd;
}

class History {
 public:
  History(Random& random, GraphSpec spec)
      : random_(random),
        graph_(std::move(spec)),
        adds_(random.one_in(2)),
        weighs_(random.one_in(3)) {}

  // Stretches of mostly removals and of mostly restorations, so that every density is met.
  void run() {
    const Index m = graph_.num_edges() + 4;
    verify();
    if (random_.one_in(4))
      for (const Index id : random_.permutation(graph_.num_edges())) flip_edge(id), verify();
    for (int stretch = 0; stretch < 4; ++stretch) {
      removals_in_8_ = random_.below(9);
      for (Index steps = random_.below(m); steps > 0; --steps) step();
    }
    check(graph_);
  }

 private:
  void step() {
    if (random_.one_in(15)) {
      before_trial_.push_back(graph_.census().totals());
      graph_.begin_trial();
    }
    random_.one_in(4) ? watch_some_changes() : change();
    for (; !before_trial_.empty() && random_.one_in(4); before_trial_.pop_back()) {
      if (random_.one_in(4)) {
        graph_.keep_trial();
        continue;
      }
      graph_.undo_trial();
      DECREMA_CHECK(graph_.census().totals() == before_trial_.back());
      verify();
    }
  }

  void watch_some_changes() {
    const std::vector<Index> edges = bridges(graph_), nodes = articulation_points(graph_);
    const std::uint64_t number = graph_.open_changes();
    for (Index i = random_.below(3); i < 3; ++i) change();
    if (random_.one_in(4)) {
      graph_.begin_trial();
      change();
      random_.one_in(2) ? graph_.keep_trial() : graph_.undo_trial();
    }
    const ChangeLog::Flipped flipped = graph_.close_changes(number).value();
    DECREMA_CHECK(flipped.edges == difference(edges, bridges(graph_)));
    DECREMA_CHECK(flipped.nodes == difference(nodes, articulation_points(graph_)));
  }

  void change() {
    const Index n = graph_.num_nodes(), u = random_.below(n);
    const bool removes = random_.below(8) < removals_in_8_;
    if (weighs_ && random_.one_in(8)) {
      graph_.set_weight(u, (random_.below(200) - 70.0) / (random_.one_in(20) ? 1e-7 : 7));
    } else if (adds_ && random_.one_in(6)) {
      const Index near = random_.one_in(2) ? (u + random_.below(4)) % n : random_.below(n);
      const Index v = random_.one_in(4) ? graph_.add_node() : near;
      if (graph_.has_node(u) && graph_.has_node(v)) graph_.add_edge(u, v);
    } else if (random_.one_in(8)) {
      if (!graph_.has_node(u))
        graph_.restore_node(u);
      else if (removes && random_.one_in(4))
        graph_.remove_node(u);
    } else if (const Index m = graph_.num_edges(); m > 0) {
      Index id = random_.below(m);
      for (int i = 0; i < 20 && graph_.is_removed(id) == removes; ++i) id = random_.below(m);
      flip_edge(id);
    }
    verify();
  }

  void flip_edge(Index id) {
    graph_.is_removed(id) ? graph_.restore_edge(id) : graph_.remove_edge(id);
  }

  void verify() {
    if (!random_.one_in(1 + graph_.num_nodes() / 20)) return;
    check(graph_);
    check_queries_from(graph_, random_.below(graph_.num_nodes()));
    if (graph_.num_edges() > 0 && random_.one_in(8))
      verify_incidence(graph_.edge(random_.below(graph_.num_edges())));
  }

  void verify_incidence(Edge pair) {
    std::vector<Index> at_u, present, removed;
    for (Index id = 0; id < graph_.num_edges(); ++id) {
      const auto [u, v] = graph_.edge(id);
      if (u != pair.u && v != pair.u) continue;
      if (graph_.has_edge(id)) at_u.push_back(id);
      if ((u ^ v ^ pair.u) != pair.v) continue;
      if (graph_.has_edge(id)) present.push_back(id);
      if (graph_.is_removed(id)) removed.push_back(id);
    }
    Incidence& incidence = graph_.incidence();
    DECREMA_CHECK(std::ranges::is_permutation(incidence.at(pair.u), at_u));
    for (std::vector<Index>* ids : {&present, &removed}) {
      const Index one = ids == &present ? incidence.between(pair.v, pair.u)
                                        : incidence.removed_between(pair.v, pair.u);
      DECREMA_CHECK(ids->empty() ? one == none : std::ranges::count(*ids, one) == 1);
      ids->push_back(none);
      const std::vector<Edge> pairs(ids->size(), pair);
      DECREMA_CHECK(
          std::ranges::is_permutation(incidence.one_for_each(pairs, ids == &removed), *ids));
    }
  }

  Random& random_;
  Graph graph_;
  const bool adds_, weighs_;
  Index removals_in_8_ = 0;
  std::vector<Census::Totals> before_trial_;
};

void run(std::uint64_t seed, Index most_nodes) {
  Random random(seed);
  const Index n = 1 + random.below(random.one_in(8) ? most_nodes : most_nodes / 5);
  const std::vector<Edge> edges = random_edges(random, n);
  const Nesting nesting = random_nesting(random, edges.size(), random.below(5));
  History(random, {n, edges, nesting, static_cast<OracleKind>(random.below(3))}).run();
}

}  // namespace

int main(int argc, char** argv) {
  const auto argument = [&](int i, std::uint64_t otherwise) -> std::uint64_t {
    return i < argc ? std::strtoull(argv[i], nullptr, 10) : otherwise;
  };
  run(538, 100);  // two ports of a solid that splits have the same number
  const std::uint64_t first = argument(1, 0), seeds = argument(2, 250);
  for (std::uint64_t seed = first; seed < first + seeds; ++seed) {
    try {
      run(seed, static_cast<Index>(argument(3, 200)));
    } catch (const std::exception& error) {
      std::printf("seed %llu: %s\n", static_cast<unsigned long long>(seed), error.what());
      return 1;
    }
  }
}
