// Searches for as long as that is cheap, and hands a cell to the dynamic oracle when it is not. So
// it takes a constant times that oracle's steps, besides a few searches of the level. Trials count.
#pragma once

#include "oracle/dynamic.hpp"
#include "oracle/search.hpp"

namespace decrema {

class SwitchingOracle final : public Oracle {
 public:
  SwitchingOracle(Journal& journal, Patchwork& graph)
      : journal_(journal), graph_(graph), search_(journal, graph), dynamic_(journal, graph) {}

  void after_removal(Index block, Index u, Index v, Pieces& pieces) override {
    ask(u, [&](auto& oracle) { oracle.after_removal(block, u, v, pieces); });
  }
  void after_split(Index block, Index first, Index second, Index cut, Pieces& pieces) override {
    ask(cut, [&](auto& oracle) { oracle.after_split(block, first, second, cut, pieces); });
  }
  std::uint64_t latest_cost() const override { return latest_cost_; }
  std::size_t bytes() const override { return search_.bytes() + dynamic_.bytes(); }

 private:
  // In steps of search: about what the dynamic oracle takes for a call, and to mirror a link.
  static constexpr std::uint64_t allowance = 4096, cost_of_a_link = 128;
  // A mirror takes up to 1 KB for each node.
  static constexpr Index most_nodes = Index{1} << 22;

  template <class Call>
  void ask(Index node, Call call) {
    // A mirror's upkeep is left out: it would be due after a numbering's answer too.
    const bool is_mirrored = dynamic_.mirrors(node);
    const std::uint64_t before = journal_.work;
    is_mirrored ? call(dynamic_) : call(search_);
    const std::uint64_t spent = latest_cost_ = journal_.work - before;
    if (is_mirrored) return;
    debt_ = std::max(debt_ + spent, allowance) - allowance;
    if (spent > allowance && debt_ > cost_of_a_link * graph_.num_links() &&
        graph_.num_nodes() <= most_nodes)
      dynamic_.mirror_part_of(node);
  }

  Journal& journal_;
  Patchwork& graph_;
  SearchOracle search_;
  DynamicOracle dynamic_;
  std::uint64_t latest_cost_ = 0;
  std::uint64_t debt_ = 0;  // search beyond the allowance, on the whole level
};

}  // namespace decrema
