// The public calls of DynamicBiconnectivity.
#include "oracle/dynamic/biconnectivity.hpp"
#include "oracle/dynamic/random_updates.hpp"
#include "oracle/dynamic/teardowns.hpp"

namespace decrema::dynamic {
namespace {

void agrees_with_brute_force(unsigned seed, Index num_nodes, Index check_gap) {
  DynamicBiconnectivity oracle;
  Index nodes = 0, updates = 0;
  const auto add_node = [&] { DECREMA_CHECK(oracle.add_node() == nodes++); };
  run_random_updates(seed, num_nodes, oracle, add_node, [&] {
    if (++updates % check_gap == 0) oracle.check();
  });
}

void teardown_agrees_with_brute_force(const Teardown& graph, Insertion insertion) {
  DynamicBiconnectivity oracle(graph.num_nodes);
  const std::vector<Index> handles = build(oracle, graph, insertion);
  BruteForce model;
  model.num_nodes = graph.num_nodes;
  for (auto i = handles.size(); i-- > 0;) model.edges.push_back({graph.edges[i], handles[i]});
  while (!model.edges.empty()) {
    const auto [ends, handle] = model.edges.back();
    model.edges.pop_back();
    model.index_edges();
    oracle.erase(handle);
    oracle.check();
    for (Index node = ends.u; node != none; node = oracle.nearest_cut(node, ends.v)) {
      model.compare(oracle, node, ends.v);
    }
  }
}

void parallel_edges_are_no_bridge() {
  DynamicBiconnectivity oracle(2);
  const Index first = oracle.insert(0, 1);
  DECREMA_CHECK(!oracle.biconnected(0, 1) && oracle.nearest_cut(0, 1) == none);
  const Index second = oracle.insert(1, 0);
  DECREMA_CHECK(oracle.biconnected(0, 1));
  oracle.erase(first);
  DECREMA_CHECK(oracle.connected(0, 1) && !oracle.biconnected(0, 1));
  oracle.erase(second);
  DECREMA_CHECK(!oracle.connected(0, 1) && oracle.biconnected(1, 1));
}

// The cover must reach corners under a node that is still on its way up the splay tree.
void closing_a_path_covers_every_corner() {
  constexpr Edge ring[] = {{2, 1}, {0, 1}, {0, 5}, {4, 5}, {3, 4}, {3, 2}};
  DynamicBiconnectivity oracle(6);
  for (const auto [u, v] : ring) oracle.insert(u, v);
  for (const auto [u, v] : ring) DECREMA_CHECK(oracle.biconnected(u, v));
}

void copies_are_independent_and_checks_are_free() {
  DynamicBiconnectivity oracle(3);
  const Index edge = oracle.insert(0, 1);
  oracle.insert(1, 2);
  oracle.insert(2, 0);
  const std::uint64_t work = oracle.work();
  DynamicBiconnectivity copy = oracle;
  copy.erase(edge);
  oracle.check();
  DECREMA_CHECK(oracle.work() == work && copy.work() > work);
  DECREMA_CHECK(copy.nearest_cut(0, 1) == 2 && oracle.biconnected(0, 1));
}

void bad_input_changes_nothing() {
  DynamicBiconnectivity oracle(2);
  oracle.insert(0, 1);
  const Index erased = oracle.insert(0, 1);
  oracle.erase(erased);
  const auto refused = [](auto call) {
    try {
      call();
    } catch (const InvalidInput&) {
      return true;
    }
    return false;
  };
  DECREMA_CHECK(refused([&] { oracle.insert(1, 1); }));
  DECREMA_CHECK(refused([&] { oracle.insert(0, 2); }));
  DECREMA_CHECK(refused([&] { oracle.erase(erased); }));
  DECREMA_CHECK(refused([&] { oracle.erase(none); }));
  DECREMA_CHECK(refused([&] { oracle.connected(2, 0); }));
  DECREMA_CHECK(refused([&] { oracle.nearest_cut(0, none); }));
  DECREMA_CHECK(refused([&] { oracle.biconnected(2, 2); }));
  DECREMA_CHECK(refused([] { DynamicBiconnectivity(max_nodes + 1); }));
  oracle.check();
  DECREMA_CHECK(oracle.connected(0, 1) && !oracle.biconnected(0, 1));
}

}  // namespace
}  // namespace decrema::dynamic

int main() {
  using namespace decrema::dynamic;
  parallel_edges_are_no_bridge();
  closing_a_path_covers_every_corner();
  copies_are_independent_and_checks_are_free();
  bad_input_changes_nothing();
  for (unsigned seed = 0; seed < 200; ++seed) agrees_with_brute_force(seed, 2 + seed % 50, 50);
  for (unsigned seed = 0; seed < 4; ++seed) agrees_with_brute_force(seed, 300, 500);
  for (const auto family : {two_rings, wheel, two_hubs, random_grid}) {
    for (const Insertion insertion : all_insertions) {
      teardown_agrees_with_brute_force(family(40), insertion);
    }
  }
}
