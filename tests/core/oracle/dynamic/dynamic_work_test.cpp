// Counted work must grow polylogarithmically where a search would be linear. Prints its figures.
#include <cstdio>

#include "oracle/dynamic/teardowns.hpp"

namespace decrema::dynamic {
namespace {

constexpr Index small = 500, large = 8000;

// Linear work for each step would grow 16 times.
void check_growth(const char* name, double at_small, double at_large) {
  std::printf("%-22s %6.0f -> %6.0f steps, %.2f times\n", name, at_small, at_large,
              at_large / at_small);
  DECREMA_CHECK(at_large <= 7.5 * at_small);
}

// For building the graph and tearing it down.
double work_per_edge(const Teardown& graph, Insertion insertion) {
  DynamicBiconnectivity oracle(graph.num_nodes);
  const std::vector<Index> handles = build(oracle, graph, insertion);
  for (Index i = 0; i < handles.size(); ++i) erase_and_walk(oracle, handles[i], graph.edges[i]);
  DECREMA_CHECK(oracle.bytes() <= std::size_t{800} * graph.num_nodes);
  return static_cast<double>(oracle.work()) / static_cast<double>(handles.size());
}

void check_teardown(const char* name, Teardown (*family)(Index), Insertion insertion) {
  check_growth(name, work_per_edge(family(small), insertion),
               work_per_edge(family(large), insertion));
}

// Each erasure makes all but two nodes cut nodes, and each insertion undoes that.
double work_per_reopening(Index num_nodes) {
  DynamicBiconnectivity oracle(num_nodes);
  const auto next = [=](Index node) { return (node + 1) % num_nodes; };
  std::vector<Index> handles;
  for (Index node = 0; node < num_nodes; ++node) handles.push_back(oracle.insert(node, next(node)));
  std::mt19937 random(1);
  for (Index step = 0; step < num_nodes; ++step) {
    const auto node = static_cast<Index>(random() % num_nodes);
    oracle.erase(handles[node]);
    DECREMA_CHECK(oracle.nearest_cut(next(node), node) == next(next(node)));
    handles[node] = oracle.insert(node, next(node));
  }
  return static_cast<double>(oracle.work()) / num_nodes;
}

// A hub of many triangles: every query passes it between two other blocks.
double work_per_hub_query(Index num_nodes) {
  DynamicBiconnectivity oracle(num_nodes + 1);
  for (Index i = 1; i < num_nodes; i += 2) {
    for (const Edge edge : {Edge{0, i}, {i, i + 1}, {i + 1, 0}}) oracle.insert(edge.u, edge.v);
  }
  for (Index i = 1; i + 2 <= num_nodes; ++i) {
    DECREMA_CHECK(oracle.nearest_cut(i, i + 2) == 0);
    const Index edge = oracle.insert(i, i + 2);
    DECREMA_CHECK(oracle.biconnected(i, i + 2));
    oracle.erase(edge);
  }
  return static_cast<double>(oracle.work()) / num_nodes;
}

// The rim unites the hub's arcs one by one, which leaves their class as deep as it can be.
double work_per_wheel_query(Index num_nodes) {
  DynamicBiconnectivity oracle(num_nodes);
  build(oracle, wheel(num_nodes), Insertion::as_removed);
  for (Index i = 1; i < num_nodes; ++i) DECREMA_CHECK(oracle.biconnected(i, num_nodes - i));
  return static_cast<double>(oracle.work()) / num_nodes;
}

}  // namespace
}  // namespace decrema::dynamic

int main() {
  using namespace decrema::dynamic;
  check_teardown("two rings, in order", two_rings, Insertion::as_removed);
  check_teardown("two rings, reversed", two_rings, Insertion::reversed);
  check_teardown("two rings, shuffled", two_rings, Insertion::shuffled);
  check_teardown("wheel, in order", wheel, Insertion::as_removed);
  check_teardown("two hubs, shuffled", two_hubs, Insertion::shuffled);
  check_teardown("grid, shuffled", random_grid, Insertion::shuffled);
  check_growth("ring, reopened", work_per_reopening(small), work_per_reopening(large));
  check_growth("triangles at a hub", work_per_hub_query(small), work_per_hub_query(large));
  check_growth("wheel, queried", work_per_wheel_query(small), work_per_wheel_query(large));
  DECREMA_CHECK(decrema::DynamicBiconnectivity().bytes() <= 512);
}
