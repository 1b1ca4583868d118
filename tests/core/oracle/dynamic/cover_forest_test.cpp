// CoverForest against the naive forest, call by call.
#include "oracle/dynamic/cover_forest.hpp"

#include "oracle/dynamic/levelled_run.hpp"
#include "oracle/dynamic/naive_forest.hpp"

namespace decrema::dynamic {
namespace {

template <class T>
T same(T fast, T naive) {
  DECREMA_CHECK(fast == naive);
  return fast;
}

// Makes each call on both forests. Where several answers are right, it takes the fast one's.
class TwinForest {
 public:
  Index num_nodes() const { return same(fast_.num_nodes(), naive_.num_nodes()); }
  Index node_of(Index arc) const { return same(fast_.node_of(arc), naive_.node_of(arc)); }
  void add_nodes(Index count) { fast_.add_nodes(count), naive_.add_nodes(count); }
  void add_edge(Index edge, Edge ends) { fast_.add_edge(edge, ends), naive_.add_edge(edge, ends); }
  void link(Index edge) { naive_.link(edge), fast_.link(edge); }
  void cut(Index edge) { naive_.cut(edge), fast_.cut(edge); }
  void remove_edge(Index edge) { naive_.remove_edge(edge), fast_.remove_edge(edge); }
  void cover(Index edge, Level level) { naive_.cover(edge, level), fast_.cover(edge, level); }
  void uncover(Level level) { naive_.uncover(level), fast_.uncover(level); }
  void split_last(Level level) { naive_.split_last(level), fast_.split_last(level); }

  bool expose(Index u, Index v) { return same(fast_.expose(u, v), naive_.expose(u, v)); }
  Level path_level() { return same(fast_.path_level(), naive_.path_level()); }
  Level last_edge_level() { return same(fast_.last_edge_level(), naive_.last_edge_level()); }
  Index path_size(Level level) { return same(fast_.path_size(level), naive_.path_size(level)); }
  Index first_uncovered() { return same(fast_.first_uncovered(), naive_.first_uncovered()); }

  PathNode first_marked(Level level) {
    const PathNode fast = fast_.first_marked(level), naive = naive_.first_marked(level);
    return {same(fast.node, naive.node), same(fast.arc, naive.arc),
            same(fast.corner, naive.corner)};
  }

  Index hanging_size(Index arc, Level level) {
    return same(fast_.hanging_size(arc, level), naive_.hanging_size(arc, level));
  }

  Index find_marked(Index arc, Level class_level, Level level) {
    const Index found = fast_.find_marked(arc, class_level, level);
    const std::vector<Index> marked = naive_.hanging(arc, class_level, level).marked;
    DECREMA_CHECK(found == none ? marked.empty() : std::ranges::count(marked, found) == 1);
    return found;
  }

  void settle_and_check() { fast_.settle_and_check(); }
  Index class_of(Index arc, Level level) { return fast_.class_of(arc, level); }
  Marks marks_of(Index arc) const { return same(fast_.marks_of(arc), naive_.marks_of(arc)); }

 private:
  CoverForest fast_;
  NaiveForest naive_;
};

}  // namespace
}  // namespace decrema::dynamic

int main() {
  using namespace decrema::dynamic;
  Level highest = 0;
  for (unsigned seed = 0; seed < 36; ++seed) {
    highest = std::max(highest, run_levelled<TwinForest>(seed, 2 + seed));
  }
  DECREMA_CHECK(highest >= 4);  // so the rows have been widened
}
