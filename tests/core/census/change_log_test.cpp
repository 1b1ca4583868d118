// What the log of changes gives to readers that overlap each other, and trials.

#include "census/change_log.hpp"

using namespace decrema;

namespace {

using Indices = std::vector<Index>;

bool closes_with(ChangeLog& log, std::uint64_t number, const Indices& nodes, const Indices& edges) {
  const auto flipped = log.close(number);
  return flipped && flipped->nodes == nodes && flipped->edges == edges;
}

void gives_odd_flips_in_order() {
  ChangeLog log;
  const std::uint64_t number = log.open(0);
  for (const Index v : {max_nodes - 1, 5u, 2u, 5u, 3u, 3u, 3u}) log.flip_node(v);
  for (const Index id : {5, 0, 2, 2}) log.flip_edge(id);
  DECREMA_CHECK(closes_with(log, number, {2, 3, max_nodes - 1}, {0, 5}));
  DECREMA_CHECK(!log.close(number) && !log.is_open() && log.size() == 0);
}

void readers_close_in_any_order() {
  ChangeLog log;
  const std::uint64_t first = log.open(0);
  log.flip_node(1);
  const std::uint64_t second = log.open(0);
  log.flip_node(2);
  DECREMA_CHECK(closes_with(log, first, {1, 2}, {}) && log.is_open());
  log.flip_node(1);
  DECREMA_CHECK(closes_with(log, second, {1, 2}, {}) && log.size() == 0);
}

void an_undo_takes_its_flips_and_its_readers() {
  ChangeLog log;
  const std::uint64_t outer = log.open(0);
  log.flip_edge(1);
  const std::size_t size = log.size();
  log.flip_edge(2);
  const std::uint64_t inner = log.open(1);
  log.end_trial(1, size, true);
  log.flip_edge(3);
  DECREMA_CHECK(!log.close(inner) && closes_with(log, outer, {}, {1, 3}));
}

void a_reader_outlives_a_kept_trial() {
  ChangeLog log;
  const std::uint64_t number = log.open(1);
  log.flip_node(1);
  log.end_trial(1, 0, false);
  log.flip_node(2);  // in a later trial of the same depth
  log.end_trial(1, 1, true);
  DECREMA_CHECK(closes_with(log, number, {1}, {}));
}

}  // namespace

int main() {
  gives_odd_flips_in_order();
  readers_close_in_any_order();
  an_undo_takes_its_flips_and_its_readers();
  a_reader_outlives_a_kept_trial();
}
