// What the core checks for itself, rather than leave to the bindings.

#include "division/divide.hpp"
#include "division/measure.hpp"
#include "graph.hpp"

using namespace decrema;

namespace {

template <class Error = InvalidInput, class Call>
bool is_refused(Call call) {
  try {
    call();
  } catch (const Error&) {
    return true;
  }
  return false;
}

}  // namespace

int main() {
  using Indices = std::vector<Index>;
  const std::vector<Edge> triangle{{0, 1}, {1, 2}, {2, 0}};

  Nesting too_deep(17, {0});
  too_deep[0] = {0, 0, 0};
  for (const Nesting& nesting : {Nesting{{0, 0, 0, 0}},
                                 {{0, 0, 3}},
                                 {{0, 0, none}},
                                 {{0, 1, 2}, {0, 0}},
                                 {{0, 1, 2}, {1, 1, 1}},
                                 {{0, 1, 2}, {0, 2, 2}},
                                 {{0, 1, 2}, {0, 1, 0}},
                                 too_deep})
    DECREMA_CHECK(is_refused([&] { Graph({3, triangle, nesting, OracleKind::search}); }));

  for (const Indices& sizes : {Indices{}, {1}, {8, 4}})
    DECREMA_CHECK(is_refused([&] { division::divide(3, triangle, sizes); }));
  for (const Indices& regions : {Indices{0, 0}, {0, 0, 3}})
    DECREMA_CHECK(is_refused([&] { division::measure(3, triangle, regions); }));

  // An index must leave two bits for tags.
  Journal journal;
  Store<char> store(journal);
  store.push('a');
  DECREMA_CHECK(is_refused<std::bad_alloc>([&] { store.extend((1 << 30) - 1); }));
  DECREMA_CHECK(store.size() == 1 && store[0] == 'a');
}
