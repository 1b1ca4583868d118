// Each allocation fails in turn. That must throw std::bad_alloc and leak nothing, and a call that
// is not a change must leave the graph right. Without threads, the same work is done on one.

#include <atomic>
#include <cstdlib>
#include <new>
#include <optional>
#include <thread>

#include "check/check.hpp"
#include "helpers/families.hpp"
#include "helpers/shadowed_graph.hpp"
#include "scan/block.hpp"

#ifdef __GLIBC__
#include <pthread.h>
#endif

using namespace decrema;
using namespace decrema::testing;

namespace {

constexpr long plenty = 1L << 30;
// How many more allocations succeed, on the first thread and on the others.
std::atomic<long> allowed[2] = {plenty, plenty};
thread_local bool is_first_thread = false;

// The address that malloc gave is kept just before the aligned one.
void* allocate(std::size_t bytes, std::size_t alignment) noexcept {
  if (allowed[!is_first_thread]-- <= 0) return nullptr;
  void* const start = std::malloc(bytes + alignment + sizeof start);
  const auto address = reinterpret_cast<std::uintptr_t>(start) + sizeof start;
  const auto aligned = reinterpret_cast<void**>((address + alignment - 1) / alignment * alignment);
  aligned[-1] = start;
  return aligned;
}

DECREMA_NOINLINE void release(void* memory) noexcept {
  if (memory) std::free(static_cast<void**>(memory)[-1]);
}

// Whether `work` ended without an exception.
template <class Work>
bool survives(long allocations, Work work, bool on_other_threads = false) {
  allowed[on_other_threads] = allocations;
  bool survived = true;
  try {
    work();
  } catch (const std::bad_alloc&) {
    survived = false;
  }
  allowed[on_other_threads] = plenty;
  return survived;
}

void verify(ShadowedGraph& shadowed) {
  std::vector<Edge> pairs;
  for (Index v = 0; v < shadowed.graph.num_nodes(); ++v) pairs.push_back({v / 3, v});
  const Recomputed truth = shadowed.verify(pairs);
  shadowed.verify_incidence(truth, shadowed.graph.edge(0));
  shadowed.verify_incidence(truth, shadowed.graph.edge(1));
}

// After a change has failed, only the destructor may be called.
void fail_in_a_whole_life(const GraphSpec& spec, std::span<const Index> order) {
  Index components = 0;
  const auto live = [&] {
    Graph graph(spec);
    graph.begin_trial();
    graph.remove_node(0);
    graph.begin_trial();
    for (const Index id : order.first(order.size() / 2))
      if (graph.has_edge(id)) graph.remove_edge(id);
    graph.keep_trial();
    graph.restore_node(0);
    graph.add_edge(1, graph.add_node(2.5));
    graph.undo_trial();
    for (const Index id : order) graph.remove_edge(id);
    const std::uint64_t log = graph.open_changes();
    graph.incidence().between(0, 1);
    graph.set_weight(3, 1e9);
    for (const Index id : order.first(order.size() / 2)) graph.restore_edge(id);
    for (Index v = 1; v < spec.num_nodes; v += 2) graph.add_edge(v, graph.add_node());
    for (Index v = 1; v < spec.num_nodes; ++v) graph.add_edge(v - 1, v);
    graph.close_changes(log);
    components = graph.census().totals().components;
  };
  long allocations = 0;
  while (!survives(allocations, live)) ++allocations;
  DECREMA_CHECK(allocations > 10 && components == 1);
}

void fail_between_changes(const GraphSpec& spec, std::span<const Index> order) {
  for (long allocations = 0;; ++allocations) {
    ShadowedGraph shadowed(spec);
    Graph& graph = shadowed.graph;
    shadowed.begin_trial();
    for (const Index id : order.first(order.size() / 3)) shadowed.remove_edge(id);
    shadowed.restore_edge(order[1]);
    shadowed.add_edge({0, shadowed.add_node(20)});
    shadowed.add_edge({1, spec.num_nodes - 1});
    shadowed.open_log();
    const bool survived = survives(allocations, [&] {
      const Index start = graph.edge(order[0]).u;
      graph.begin_trial();
      graph.incidence().one_for_each(spec.edges);
      graph.incidence().one_for_each(spec.edges, true);
      graph.close_changes(graph.open_changes());
      graph.spec();
      reachable(graph, {&start, 1});
      block_labels(graph);
    });
    // Ending a trial needs no memory.
    DECREMA_CHECK(survives(0, [&] {
      while (graph.trial_depth() > 1) graph.keep_trial();
    }));
    verify(shadowed);
    shadowed.close_log(0);
    DECREMA_CHECK(survives(0, [&] { shadowed.undo_trial(); }));
    verify(shadowed);
    if (survived) return check(graph);
  }
}

void fail_in_small_graphs() {
  Random random(1);
  const Index n = 49;
  const std::vector<Edge> edges = lattice(random, n, 7, 14, 4);
  const std::vector<Index> order = random.permutation(edges.size()), sizes{6, 20};
  const Nesting nesting = divided(n, edges, sizes);
  for (const auto oracle : {OracleKind::search, OracleKind::dynamic, OracleKind::numbered})
    for (const Nesting& regions : {nesting, Nesting{}}) {
      fail_in_a_whole_life({n, edges, regions, oracle}, order);
      fail_between_changes({n, edges, regions, oracle}, order);
    }
  long allocations = 0;
  while (!survives(allocations, [&] { DECREMA_CHECK(divided(n, edges, sizes) == nesting); }))
    ++allocations;
  DECREMA_CHECK(allocations > 10);
}

void fail_in_the_tokenizer() {
  std::string text;
  for (int row = 0; row < 100; ++row) text.append("\"a long quoted ").append(row, 'x') += "\",7\n";
  long allocations = 0;
  while (!survives(allocations, [&] {
    scan::Scanner scanner(text, {",", "#"}, {});
    DECREMA_CHECK(scan::read_block(scanner, std::nullopt).words.size() == 101);
  }))
    ++allocations;
  DECREMA_CHECK(allocations > 10);
}

// Large enough that dividing and building each start a thread.
void fail_around_threads() {
  Random random(1);
  const Index side = 115, n = side * side;
  const std::vector<Edge> edges = lattice(random, n, side, 16, 0);
  const std::vector<Index> sizes{32, 500};
  const GraphSpec spec{n, edges, divided(n, edges, sizes), OracleKind::search};
  const auto divide = [&] { DECREMA_CHECK(divided(n, edges, sizes) == spec.nesting); };
  const auto build = [&] { DECREMA_CHECK(Graph(spec).census().totals().largest == n); };
  for (long allocations = 0; allocations < 100; allocations += 1 + allocations / 4)
    DECREMA_CHECK(survives(allocations, divide, true));
  for (long allocations = 0; !survives(allocations, divide);) allocations += 1 + allocations / 8;
  for (long allocations = 0; !survives(allocations, build);) allocations += 1 + allocations / 32;
  DECREMA_CHECK(survives(0, build, true));

#ifdef __GLIBC__
  pthread_attr_t impossible;
  pthread_attr_init(&impossible);
  pthread_attr_setstacksize(&impossible, ~std::size_t{0} / 2);
  DECREMA_CHECK(pthread_setattr_default_np(&impossible) == 0);
  divide();
  ShadowedGraph shadowed(spec);
  verify(shadowed);
#endif
}

}  // namespace

void* operator new(std::size_t bytes, std::align_val_t alignment) {
  void* const memory = allocate(bytes, static_cast<std::size_t>(alignment));
  return memory ? memory : throw std::bad_alloc();
}
void* operator new(std::size_t bytes) { return operator new(bytes, std::align_val_t{16}); }
void* operator new(std::size_t bytes, const std::nothrow_t&) noexcept {
  return allocate(bytes, 16);
}
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, std::size_t) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { release(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { release(memory); }

int main() {
  is_first_thread = true;
  fail_in_small_graphs();
  fail_in_the_tokenizer();
  fail_around_threads();
}
