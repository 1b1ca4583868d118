// Queries and changes on arrays. They release the GIL, and return to it often enough for Ctrl-C.

#include <unordered_set>

#include "bulk/lookahead.hpp"
#include "bulk/many_queries.hpp"
#include "core/index_arrays.hpp"
#include "core/methods.hpp"
#include "support/in_parallel.hpp"

namespace decrema::bindings {
namespace {

using namespace nb::literals;
using Of = IndexArray::Of;

template <class Result, class Answer, void (*query)(const Graph&, std::span<const Edge>, Answer*)>
Array<Result> ask_many(SharedGraph& self, const AnyIndices& pairs) {
  const Graph& graph = self.wait_to_read().network();
  const IndexArray rows(pairs, 2, Of::nodes, graph.num_nodes());
  std::vector<Answer> answers(rows.rows());
  std::atomic<bool> in_range = true;
  self.turns.reading([&] {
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

// Edges or nodes, each to be removed or restored, in order.
struct Batch {
  std::vector<Index> items;
  std::vector<std::uint8_t> flags;  // one for all, or one for each

  bool restores(std::size_t row) const { return flags[flags.size() == 1 ? 0 : row]; }
};

// Which indices have been named an odd number of times. O(1) for each that is expected.
class Parity {
 public:
  Parity(Index bound, std::size_t expected) : flags_(expected >= bound / 512 ? bound : 0) {}

  // Returns what it was before.
  bool flip(Index x) {
    if (flags_.empty()) return !few_.insert(x).second && few_.erase(x);
    flags_[x].flip();
    return !flags_[x];
  }

 private:
  std::vector<bool> flags_;
  std::unordered_set<Index> few_;
};

// Refuses the batch unless each row can be done after those before it.
template <Of of>
void check_batch(SharedGraph& self, const Batch& batch, bool allow_removed_ends) {
  constexpr bool nodes = of == Of::nodes;
  const Structure& structure = *self.structure;
  Parity named(nodes ? structure.num_nodes() : structure.num_edges(), batch.items.size());
  for (std::size_t row = 0; row < batch.items.size(); ++row) {
    const Index x = batch.items[row];
    const bool restores = batch.restores(row), is_repeat = named.flip(x);
    const bool is_removed = (nodes ? !structure.has_node(x) : structure.is_removed(x)) != is_repeat;
    const auto lacks_an_end = [&] {
      return !structure.has_edge(x) &&
             !(structure.has_node(structure.edge(x).u) && structure.has_node(structure.edge(x).v));
    };
    if (is_removed == restores && (nodes || restores || allow_removed_ends || !lacks_an_end()))
      continue;
    const std::string fault = is_repeat && batch.flags.size() == 1 ? " is listed twice"
                              : !nodes && !is_repeat ? why_not_to_change(self, x, restores)
                              : restores             ? " is not removed"
                                                     : " has already been removed";
    raise_error(restores ? "InvalidInput"
                : nodes  ? "NodeNotFound"
                         : "EdgeNotFound",
                (nodes ? "node " + self.labels.name_of(x) : "edge " + std::to_string(x)) +
                    " at position " + std::to_string(row) + fault);
  }
  if (nodes && !batch.items.empty()) self.structure->index_nodes();
}

// A checked batch, with all that it needs before the first change.
template <Of of>
class Run {
 public:
  Run(SharedGraph& self, const Batch& batch)
      : self_(self),
        batch_(batch),
        inner_(inner_items(*self.structure, batch)),
        lookahead_(self.structure->primary(), self.has_supply ? inner_ : batch.items) {}

  template <class After>
  void operator()(After after_each) {
    Structure& structure = *self_.structure;
    const std::size_t size = batch_.items.size();
    std::size_t done = 0;
    // Steps are bounded by work, since one change can cost as much as a million others.
    const auto step = [&] {
      const Graph& graph = structure.primary();
      const std::size_t end = std::min(size, done + 100'000);
      for (const auto until = graph.work() + 100'000; done < end && graph.work() < until; ++done) {
        lookahead_.before(done);
        of == Of::nodes ? structure.change_node(batch_.items[done], batch_.restores(done))
                        : structure.change_edge(batch_.items[done], batch_.restores(done));
        after_each();
      }
      return done < size;
    };
    // A short call is over sooner than the GIL could be had back.
    if (size > 64 || step()) self_.turns.alone([&] { run_interruptibly(step); });
  }

 private:
  static std::vector<Index> inner_items(const Structure& structure, const Batch& batch) {
    if (!structure.supply()) return {};
    std::vector<Index> inner = batch.items;
    for (Index& x : inner) x = of == Of::nodes ? structure.inner_node(x) : structure.inner_edge(x);
    return inner;
  }

  SharedGraph& self_;
  const Batch& batch_;
  std::vector<Index> inner_;
  std::conditional_t<of == Of::nodes, NodeLookahead, Lookahead> lookahead_;
};

// Takes the turn to write.
template <Of of>
std::vector<Index> items_of(SharedGraph& self, const AnyIndices& given) {
  const Structure& structure = self.wait_to_write();
  return IndexArray(given, 1, of, of == Of::nodes ? structure.num_nodes() : structure.num_edges())
      .all();
}

template <Of of>
nb::object apply(SharedGraph& self, const Batch& batch, bool allow_removed_ends) {
  check_batch<of>(self, batch, allow_removed_ends);
  Run<of> run(self, batch);
  const auto watch = [&](Supply& supply) {
    for (const Index x : batch.items)
      of == Of::nodes ? supply.watch_node(x, batch.restores(0)) : supply.watch_edge(x);
  };
  return reported(self, watch, [&] { run([] {}); });
}

template <Of of>
nb::object change_all(SharedGraph& self, const AnyIndices& given, bool restore,
                      bool allow_removed_ends) {
  return apply<of>(self, {items_of<of>(self, given), {restore}}, allow_removed_ends);
}

nb::object change_pairs(SharedGraph& self, const AnyIndices& pairs, bool restore) {
  const Structure& structure = self.wait_to_write();
  const std::vector<Index> ends = IndexArray(pairs, 2, Of::nodes, structure.num_nodes()).all();
  const auto* rows = reinterpret_cast<const Edge*>(ends.data());
  std::vector<Index> ids = structure.one_for_each({rows, rows + ends.size() / 2}, restore);
  if (const auto lacking = std::find(ids.begin(), ids.end(), none); lacking != ids.end()) {
    const auto row = lacking - ids.begin();
    raise_error(
        restore ? "InvalidInput" : "EdgeNotFound",
        (restore ? "no edge is removed in its own right between " : "no edge remains between ") +
            self.labels.name_of(rows[row].u) + " and " + self.labels.name_of(rows[row].v) +
            " for the pair at position " + std::to_string(row));
  }
  return apply<Of::edges>(self, {std::move(ids), {restore}}, false);
}

template <Of of>
Array<std::int64_t> trace(SharedGraph& self, const AnyIndices& given, const Vector<bool>& restore,
                          const nb::tuple& names, bool allow_removed_ends) {
  std::vector<Field> fields;
  for (const nb::handle name : names) fields.push_back(field_named(nb::str(name).c_str()));
  const auto* flags = reinterpret_cast<const std::uint8_t*>(restore.data());
  const Batch batch{items_of<of>(self, given), {flags, flags + restore.size()}};
  if (batch.flags.size() != 1 && batch.flags.size() != batch.items.size())
    throw InvalidInput("restore must be one flag, or one for each of the " +
                       std::to_string(batch.items.size()) + " rows, not " +
                       std::to_string(batch.flags.size()));
  Structure& structure = *self.structure;
  for (const Field field : fields) field(structure);  // which builds what it reads
  check_batch<of>(self, batch, allow_removed_ends);

  // A call for each field would add a tenth to a cheap change.
  static const std::vector<Field> usual{
      field_named("num_components"), field_named("largest_component_size"),
      field_named("num_bridges"), field_named("num_articulation_points")};
  const Census* const census = fields == usual ? &structure.network().census() : nullptr;

  std::vector<std::uint64_t> counts;
  counts.reserve(batch.items.size() * fields.size());
  Run<of> run(self, batch);
  self.turns.changing([&] {
    run([&] {
      if (!census) {
        for (const Field field : fields) counts.push_back(field(structure));
        return;
      }
      const Census::Totals& now = census->totals();
      for (const Index count : {now.components, now.largest, now.bridges, now.articulation_points})
        counts.push_back(count);
    });
  });
  return to_numpy<std::int64_t>(std::move(counts));
}

}  // namespace

void bind_array_calls(nb::handle graph) {
  using Flag = std::uint8_t;
  const auto pairs = "pairs"_a, items = "items"_a, restore = "restore"_a, fields = "fields"_a,
             allow = "allow_removed_ends"_a;
  def_private(graph, "_connected_many", &ask_many<bool, Flag, connected_many>, pairs);
  def_private(graph, "_two_edge_connected_many", &ask_many<bool, Flag, two_edge_connected_many>,
              pairs);
  def_private(graph, "_biconnected_many", &ask_many<bool, Flag, biconnected_many>, pairs);
  def_private(graph, "_nearest_articulation_point_many",
              &ask_many<std::int32_t, Index, nearest_articulation_point_many>, pairs);
  def_private(graph, "_nearest_bridge_many", &ask_many<std::int32_t, Index, nearest_bridge_many>,
              pairs);
  def_private(graph, "_change_pairs", change_pairs, pairs, restore);
  def_private(graph, "_change_edges", &change_all<Of::edges>, items, restore, allow);
  def_private(graph, "_change_nodes", &change_all<Of::nodes>, items, restore, allow);
  def_private(graph, "_trace_edges", &trace<Of::edges>, items, restore, fields, allow);
  def_private(graph, "_trace_nodes", &trace<Of::nodes>, items, restore, fields, allow);
}

}  // namespace decrema::bindings
