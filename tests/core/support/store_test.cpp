// Columns share the rows of their host, and keep their records apart through growth and undoing.

#include "support/store.hpp"

#include <array>

using namespace decrema;

namespace {

using Triple = std::array<Index, 3>;

struct Table {
  void add(Index count) {
    for (Index i = host.size(), end = i + count; i < end; ++i) {
      host.push(i);
      triples.push({i + 1, i + 2, i + 3});
      flags.push(i % 2);
    }
  }

  void check(Index count) const {
    DECREMA_CHECK(host.size() == count && triples.size() == count && flags.size() == count);
    for (Index i = 0; i < count; ++i) {
      DECREMA_CHECK(host[i] == i && triples[i] == Triple{i + 1, i + 2, i + 3} && flags[i] == i % 2);
      DECREMA_CHECK(triples[i].data() == &host[i] + 1);
    }
  }

  Journal journal;
  Store<Index, 20> host{journal};
  Column<Triple> triples{journal, &host};
  Column<bool> flags{journal, &host};
};

void an_undo_finds_records_that_have_moved() {
  Table table;
  table.add(100);
  table.journal.begin();
  table.triples.edit(7) = {};
  table.add(1000);
  table.host.edit(7) = table.flags.edit(7) = false;
  table.journal.undo();
  table.check(100);
  table.add(5000);
  table.check(5100);
}

void a_column_must_fit() {
  Table table;
  bool is_refused = false;
  try {
    const Column<Index> too_wide(table.journal, &table.host);
  } catch (const BrokenInvariant&) {
    is_refused = true;
  }
  DECREMA_CHECK(is_refused);
}

}  // namespace

int main() {
  an_undo_finds_records_that_have_moved();
  a_column_must_fit();
}
