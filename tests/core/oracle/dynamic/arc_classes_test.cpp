// ArcClasses at one hub against a table of labels.
#include "oracle/dynamic/arc_classes.hpp"

#include <random>

#include "oracle/dynamic/naive_classes.hpp"

namespace decrema::dynamic {
namespace {

constexpr Level top_level = 6;

class Hub {
 public:
  Hub(unsigned seed, Index degree) : random_(seed), loads_(degree) {
    fast_.widen();
    for (Index edge = 0; edge < degree; ++edge) add_edge(edge);
  }

  void step() {
    const Index a = arc_of(below(loads_.size()), 0), b = arc_of(below(loads_.size()), 0);
    const auto level = static_cast<Level>(below(top_level + 1));
    load(a, {});
    if (a == b) {
      fast_.remove(a);
      for (int end : {0, 1}) naive_.remove(a + end);
      add_edge(edge_of(a));
    } else if (below(4) == 0) {
      load(b, {});
      fast_.unite(a, b, level);
      naive_.unite(a, b, level);
    } else if (naive_.members(a, level).size() > naive_.members(a, level + 1).size()) {
      fast_.separate(a, level, level - 1);
      naive_.separate(a, level);
    }
    fast_.check();
    if (a != b) compare_union(a, b);
    load(a, random_load());
    load(b, random_load());
    compare_class(arc_of(below(loads_.size()), 0), level);
  }

 private:
  struct Load {
    Marks marks = 0;
    FullRow sizes{};
    bool has_sizes = false;
  };

  Index below(std::size_t limit) { return static_cast<Index>(random_() % limit); }

  void add_edge(Index edge) {
    fast_.add_edge(edge, {0, 1});
    naive_.add_edge(edge, {0, 1});
  }

  Load random_load() {
    Load made{.marks = mark_of(below(2 * top_level)), .has_sizes = true};
    for (Quad& quad : made.sizes) quad = {{below(99), below(99), below(99), below(99)}};
    return made;
  }

  void load(Index arc, const Load& given) {
    loads_[edge_of(arc)] = given;
    fast_.load(arc, given.marks, given.has_sizes ? given.sizes.data() : nullptr);
  }

  Index size_of(const std::vector<Index>& arcs, Level level) const {
    Index size = 0;
    for (const Index arc : arcs) size += counter(loads_[edge_of(arc)].sizes.data(), level);
    return size;
  }

  std::vector<Index> marked(std::vector<Index> arcs, Level level) const {
    std::erase_if(arcs, [&](Index arc) { return !(loads_[edge_of(arc)].marks & mark_of(level)); });
    return arcs;
  }

  void compare_union(Index a, Index b) {
    load(b, {});
    Marks marks;
    FullRow sizes;
    DECREMA_CHECK(fast_.gather(a, b, marks, sizes.data()) == naive_.shared_level(a, b));
    for (Level level = 0; level < fast_.levels(); ++level) {
      std::vector<Index> arcs = naive_.members(a, level);
      if (!naive_.together(a, b, level)) {
        for (const Index arc : naive_.members(b, level)) arcs.push_back(arc);
      }
      DECREMA_CHECK(counter(sizes.data(), level) == 1 + size_of(arcs, level));
      DECREMA_CHECK(!(marks & mark_of(level)) == marked(arcs, level).empty());
    }
  }

  void compare_class(Index arc, Level level) {
    DECREMA_CHECK(fast_.level_of(arc) == naive_.level_of(arc));
    DECREMA_CHECK(fast_.class_size(arc, level) == size_of(naive_.members(arc, level), level));
    for (const Level class_level : {level, level + 1}) {
      const std::vector<Index> right = marked(naive_.members(arc, class_level), level);
      const Index found = fast_.find_marked(arc, class_level, level);
      DECREMA_CHECK(found == none ? right.empty() : std::ranges::count(right, found) == 1);
    }
  }

  std::mt19937 random_;
  std::vector<Load> loads_;
  ArcClasses fast_;
  NaiveClasses naive_;
};

}  // namespace
}  // namespace decrema::dynamic

int main() {
  for (unsigned seed = 0; seed < 24; ++seed) {
    decrema::dynamic::Hub hub(seed, 2 + seed * seed / 4);
    for (int step = 0; step < 1000; ++step) hub.step();
  }
}
