// Queries and removals on arrays. They release the GIL, and return to it often enough for Ctrl-C.

#include <chrono>

#include "bulk/lookahead.hpp"
#include "bulk/many_queries.hpp"
#include "core/index_arrays.hpp"
#include "core/shared_graph.hpp"
#include "support/in_parallel.hpp"
#include "support/seen.hpp"

namespace decrema::bindings {
namespace {

using namespace nb::literals;
using Of = IndexArray::Of;

// Calls `step` without the GIL until it returns false, looking for signals between some calls.
template <class Step>
void run_interruptibly(Step step) {
  using Clock = std::chrono::steady_clock;
  const auto run_a_while = [&] {
    const auto until = Clock::now() + std::chrono::milliseconds(50);
    while (step())
      if (Clock::now() >= until) return true;
    return false;
  };
  while (without_gil(run_a_while))
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

template <class Result, class Answer, void (*query)(const Graph&, std::span<const Edge>, Answer*)>
auto ask_many(SharedGraph& self, const AnyIndices& pairs) {
  const IndexArray rows(pairs, 2, Of::nodes, self.read().num_nodes());
  std::vector<Answer> answers(rows.rows());
  std::atomic<bool> in_range = true;
  self.reading([&](const Graph& graph) {
    // Queries wait for memory, and two cores can have twice as many requests under way.
    constexpr Index rows_in_a_step = 1 << 17, rows_worth_a_thread = 1 << 14;
    std::size_t first = 0;
    run_interruptibly([&] {
      const auto count =
          static_cast<Index>(std::min<std::size_t>(rows_in_a_step, rows.rows() - first));
      in_parallel(count, 1024, rows_worth_a_thread, [&](Index begin, Index end) {
        Edge pairs_read[1024];
        if (rows.copy_rows(first + begin, first + end, reinterpret_cast<Index*>(pairs_read)))
          query(graph, {pairs_read, end - begin}, answers.data() + first + begin);
        else
          in_range = false;
      });
      first += count;
      return in_range && first < rows.rows();
    });
  });
  if (!in_range) rows.refuse();
  return to_numpy<Result>(std::move(answers));
}

auto find_edges(SharedGraph& self, const AnyIndices& pairs) {
  Graph& graph = self.read();
  const std::vector<Index> ends = IndexArray(pairs, 2, Of::nodes, graph.num_nodes()).all();
  std::vector<Index> ids =
      graph.incidence().one_for_each({reinterpret_cast<const Edge*>(ends.data()), ends.size() / 2});
  if (const auto lacking = std::find(ids.begin(), ids.end(), none); lacking != ids.end()) {
    const auto row = static_cast<std::size_t>(lacking - ids.begin());
    raise_error("EdgeNotFound", "no edge remains between " + self.labels.name_of(ends[2 * row]) +
                                    " and " + self.labels.name_of(ends[2 * row + 1]) +
                                    " for the pair at position " + std::to_string(row));
  }
  return to_numpy<std::int32_t>(std::move(ids));
}

// The first position that repeats an earlier one or fails `remains`, or else the size.
template <class Remains>
std::size_t first_unusable(const std::vector<Index>& items, Index bound, Remains remains) {
  Seen seen(bound, items.size());
  for (std::size_t i = 0; i < items.size(); ++i)
    if (!remains(items[i]) || !seen.add(items[i])) return i;
  return items.size();
}

template <Of of>
auto remove_all(SharedGraph& self, const AnyIndices& given, bool trace, std::int64_t watch) {
  constexpr bool nodes = of == Of::nodes;
  Graph& graph = self.write();
  const Index bound = nodes ? graph.num_nodes() : graph.num_edges();
  if (watch >= graph.num_nodes()) throw InvalidInput("the node to watch is out of range");
  const std::vector<Index> items = IndexArray(given, 1, of, bound).all();
  const auto remains = [&](Index x) { return nodes ? graph.has_node(x) : graph.has_edge(x); };
  if (const std::size_t at = first_unusable(items, bound, remains); at < items.size()) {
    const char* fault = remains(items[at]) ? " is listed twice" : " has already been removed";
    raise_error(
        nodes ? "NodeNotFound" : "EdgeNotFound",
        (nodes ? "node " + self.labels.name_of(items[at]) : "edge " + std::to_string(items[at])) +
            " at position " + std::to_string(at) + fault);
  }
  if (nodes && !items.empty()) graph.incidence().index_nodes();  // as in remove_node

  const std::size_t columns = watch < 0 ? 4 : 5, traced = trace ? items.size() : 0;
  std::vector<std::int64_t> counts;
  counts.reserve(traced * columns);
  std::size_t done = 0;
  std::conditional_t<nodes, NodeLookahead, Lookahead> lookahead(graph, items);
  // Steps are bounded by work, since one removal can cost as much as a million others.
  const auto step = [&] {
    const std::uint64_t until = graph.work() + 100'000;
    for (; done < items.size() && graph.work() < until; ++done) {
      lookahead.before(done);
      nodes ? graph.remove_node(items[done]) : graph.remove_edge(items[done]);
      if (!trace) continue;
      const Census::Totals& totals = graph.census().totals();
      for (const Index count :
           {totals.components, totals.largest, totals.bridges, totals.articulation_points})
        counts.push_back(count);
      if (watch >= 0) counts.push_back(graph.component_size(static_cast<Index>(watch)));
    }
    return done < items.size();
  };
  self.changing([&](Graph&) {
    // A short call is over sooner than the GIL could be had back.
    if (items.size() > 64 || step()) run_interruptibly(step);
  });
  return to_numpy<std::int64_t>(std::move(counts), {traced, columns});
}

}  // namespace

void bind_array_calls(GraphClass& graph) {
  using Flag = std::uint8_t;
  graph.def("_connected_many", ask_many<bool, Flag, connected_many>, "pairs"_a)
      .def("_two_edge_connected_many", ask_many<bool, Flag, two_edge_connected_many>, "pairs"_a)
      .def("_biconnected_many", ask_many<bool, Flag, biconnected_many>, "pairs"_a)
      .def("_nearest_articulation_point_many",
           ask_many<std::int32_t, Index, nearest_articulation_point_many>, "pairs"_a)
      .def("_nearest_bridge_many", ask_many<std::int32_t, Index, nearest_bridge_many>, "pairs"_a)
      .def("_find_edges", find_edges, "pairs"_a)
      .def("_remove_edges", remove_all<Of::edges>, "ids"_a, "trace"_a = false, "watch"_a = -1)
      .def("_remove_nodes", remove_all<Of::nodes>, "indices"_a, "trace"_a = false, "watch"_a = -1);
}

}  // namespace decrema::bindings
