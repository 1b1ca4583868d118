#include "screening/minimal_sets.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace decrema::screening {

MinimalSets::MinimalSets(const Problem& problem, Index order)
    : order_(order), walker_(problem), judge_(problem) {
  if (order < 1 || order > max_order) throw InvalidInput("the order is out of range");
}

MinimalSets::Found MinimalSets::from(std::size_t first, std::size_t last) {
  if (!walker_.stack().empty() || !judge_.stack().empty())
    throw InvalidInput("this search was interrupted, and cannot go on");
  for (std::size_t at = first; at < std::min(last, walker_.elements().size()); ++at) {
    const Index element = walker_.elements()[at];
    if (walker_.home(element) == none) continue;
    if (order_ == 1) {
      judge(element);
    } else if (walker_.may_share_a_cut(element)) {
      walker_.push(element);
      extend();
      walker_.pop();
    }
  }
  return std::exchange(found_, {});
}

// Outages in two components do nothing together. The recursion is at most `max_order` deep.
void MinimalSets::extend() {
  if (walker_.stack().size() + 1 == order_) return complete();
  const Index latest = walker_.stack().back();
  const std::span<const Index> elements = walker_.elements_at_home(latest);
  for (auto next = std::ranges::upper_bound(elements, latest); next != elements.end(); ++next) {
    if (!walker_.may_share_a_cut(*next)) continue;
    walker_.push(*next);
    extend();
    walker_.pop();
  }
}

void MinimalSets::complete() {
  const std::span<const Index> failed = walker_.stack();
  if (walker_.is_heavy(failed[0], 2 * order_)) {
    for (const Index last : walker_.elements_at_home(failed[0]))
      if (!std::ranges::binary_search(failed, last)) judge(last);
    return;
  }
  walker_.separators(failed.back(), candidates_);
  std::erase_if(candidates_, [&](Index last) { return last < failed.back(); });
  for (std::size_t i = 0; i + 1 < failed.size() && !candidates_.empty(); ++i) {
    walker_.separators(failed[i], others_);
    std::erase_if(candidates_,
                  [&](Index last) { return !std::ranges::binary_search(others_, last); });
  }
  for (const Index last : candidates_) judge(last);
}

// By the definition. So that no set is found twice, it counts only if `last` is the highest member
// without which it is heavy or, where there is none, the highest of all.
void MinimalSets::judge(Index last) {
  std::vector<Index> set(walker_.stack().begin(), walker_.stack().end());
  set.insert(std::ranges::upper_bound(set, last), last);
  const auto with_members = [&](unsigned chosen, auto look) {
    for (Index i = 0; i < order_; ++i)
      if (chosen >> i & 1) judge_.push(set[i]);
    look();
    while (!judge_.stack().empty()) judge_.pop();
  };
  const unsigned all = (1u << order_) - 1;
  std::vector<Index> witnesses;
  Mass cut_off;
  with_members(all, [&] { witnesses = judge_.losers(), cut_off = judge_.cut_off(); });
  Index owner = none;
  for (unsigned part = all - 1; part > 0 && !witnesses.empty(); --part)
    with_members(part, [&] {
      const Index kept = judge_.main(last);
      std::erase_if(witnesses, [&](Index v) { return !judge_.graph().connected(v, kept); });
      if (std::has_single_bit(all ^ part) && judge_.is_heavy(last, 2 * order_))
        owner = set[std::countr_zero(all ^ part)];
    });
  if (witnesses.empty() || last != (owner == none ? set.back() : owner)) return;
  const Weights& weights = judge_.graph().weights();
  found_.members.insert(found_.members.end(), set.begin(), set.end());
  found_.cut_off.push_back(cut_off.nodes);
  found_.cut_off_weight.push_back(weights.exist() ? weights.value(cut_off.weight) : 0);
}

}  // namespace decrema::screening
