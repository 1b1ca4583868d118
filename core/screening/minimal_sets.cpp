#include "screening/minimal_sets.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "screening/second_outages.hpp"

namespace decrema::screening {

namespace {

constexpr std::size_t many_sets = 1 << 14;

}  // namespace

MinimalSets::MinimalSets(const Problem& problem, Index order, std::size_t most_from_one)
    : order_(order), most_from_one_(most_from_one), walker_(problem), judge_(problem) {
  if (order < 1 || order > max_order) throw InvalidInput("the order is out of range");
}

MinimalSets::Found MinimalSets::from(std::size_t first, std::size_t last) {
  if (!walker_.stack().empty() || !judge_.stack().empty())
    throw InvalidInput("this search was interrupted, and cannot go on");
  last = std::min(last, walker_.elements().size());
  std::size_t at = first;
  for (; at < last && found_.cut_off.size() < many_sets && !is_flooded(); ++at) {
    const Index element = walker_.elements()[at];
    if (walker_.home(element) == none) continue;
    found_from_one_ = 0;
    if (order_ == 1) {
      if (walker_.splits(element)) judge(element, false);
    } else if (walker_.may_share_a_cut(element)) {
      walker_.push(element);
      extend();
      walker_.pop();
    }
  }
  found_.reached = at;
  return std::exchange(found_, {});
}

// Outages in two components do nothing together. The recursion is at most `max_order` deep.
void MinimalSets::extend() {
  if (walker_.stack().size() + 1 == order_) return complete();
  const Index latest = walker_.stack().back();
  const std::span<const Index> elements = walker_.elements_at_home(latest);
  const auto precedes = [&](Index a, Index b) { return walker_.precedes(a, b); };
  for (auto next = std::ranges::upper_bound(elements, latest, precedes);
       next != elements.end() && !is_flooded(); ++next) {
    if (!walker_.may_share_a_cut(*next)) continue;
    walker_.push(*next);
    extend();
    walker_.pop();
  }
}

void MinimalSets::complete() {
  const std::span<const Index> failed = walker_.stack();
  if (walker_.is_heavy(failed[0], 2 * order_)) {
    const Index kept = walker_.main(failed[0]);
    candidates_.clear();
    for (const Index last : walker_.elements_at_home(failed[0]))
      if (std::ranges::find(failed, last) == failed.end() && !walker_.is_aside(last, kept))
        candidates_.push_back(last);
    for (const Index last : candidates_) judge(last, true);
    return;
  }
  walker_.separators(failed.back(), candidates_);
  std::erase_if(candidates_, [&](Index last) { return walker_.precedes(last, failed.back()); });
  for (std::size_t i = 0; i + 1 < failed.size() && !candidates_.empty(); ++i) {
    walker_.separators(failed[i], others_);
    std::erase_if(candidates_,
                  [&](Index last) { return !std::ranges::binary_search(others_, last); });
  }
  if (order_ == 2 && !judge_.splits(failed[0])) return judge_pairs();
  for (const Index last : candidates_) judge(last, false);
}

// Two that split nothing alone are minimal if they cut off anyone.
void MinimalSets::judge_pairs() {
  const SecondOutages seconds(walker_, candidates_.size());
  for (const Index last : candidates_)
    if (const auto cut_off = seconds.cut_off_with(last); cut_off && !judge_.splits(last)) {
      keep({walker_.stack()[0], last}, *cut_off);
    } else {
      judge(last, false);
    }
}

// By the definition. So that no set is found twice, it counts only
// if `last` is the latest member, by `precedes`, without which it is heavy or else the latest of
// all.
void MinimalSets::judge(Index last, bool after_heavy) {
  walker_.push(last);
  std::vector<Index> witnesses = walker_.losers();
  const Mass cut_off = witnesses.empty() ? Mass{} : walker_.cut_off();
  walker_.pop();
  if (!witnesses.empty() && order_ > 1) {
    const Index kept = walker_.main(last);
    std::erase_if(witnesses, [&](Index v) { return !walker_.graph().connected(v, kept); });
  }
  if (witnesses.empty()) return;

  std::vector<Index> set(walker_.stack().begin(), walker_.stack().end());
  set.push_back(last);
  const unsigned all = (1u << order_) - 1, held = all >> 1;
  for (unsigned part = all - 1; part > 0; --part) {
    if (part == held) continue;
    // One that splits nothing cuts off no one and, but in a tiny home, is not heavy.
    if (std::has_single_bit(part) && !judge_.splits(set[std::countr_zero(part)]) &&
        judge_.home_size(last) > 2 * order_)
      continue;
    for (Index i = 0; i < order_; ++i)
      if (part >> i & 1) judge_.push(set[i]);
    const Index kept = judge_.main(last);
    std::erase_if(witnesses, [&](Index v) { return !judge_.graph().connected(v, kept); });
    const bool is_found_elsewhere =
        std::has_single_bit(all ^ part) &&
        (!after_heavy || walker_.precedes(last, set[std::countr_zero(all ^ part)])) &&
        judge_.is_heavy(last, 2 * order_);
    while (!judge_.stack().empty()) judge_.pop();
    if (witnesses.empty() || is_found_elsewhere) return;
  }
  keep(std::move(set), cut_off);
}

void MinimalSets::keep(std::vector<Index> set, const Mass& cut_off) {
  std::ranges::sort(set);
  ++found_from_one_;
  const Weights& weights = judge_.graph().weights();
  found_.members.insert(found_.members.end(), set.begin(), set.end());
  found_.cut_off.push_back(cut_off.nodes);
  found_.cut_off_weight.push_back(weights.exist() ? weights.value(cut_off.weight) : 0);
}

}  // namespace decrema::screening
