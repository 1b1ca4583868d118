#include "screening/worst_pairs.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <tuple>

#include "screening/second_outages.hpp"

namespace decrema::screening {
namespace {

constexpr std::size_t dear_ends = 32;
constexpr std::uint64_t work_per_report = 1 << 18;
constexpr std::ptrdiff_t kinds_per_report = 1 << 10;

// The lowest is the worst.
struct Rank {
  double minus_weight;
  std::int64_t minus_nodes, largest;
  Index higher, lower;
  auto operator<=>(const Rank&) const = default;
};

// Outages, with what each cuts off alone.
struct Singles {
  explicit Singles(const Problem& problem) : outages(problem) {
    if (!outages.elements().empty()) cut_off.resize(outages.elements().back() + 1);
    for (const Index element : outages.elements()) {
      if (!outages.splits(element)) continue;
      outages.push(element);
      cut_off[element] = outages.cut_off();
      outages.pop();
    }
  }

  // Leaves it out, and nothing else, for all its partners.
  void hold(Index a) {
    if (!outages.stack().empty() && outages.stack()[0] == a) return;
    if (!outages.stack().empty()) outages.pop();
    outages.push(a);
    kept = outages.home(a) == none ? none : outages.main(a);
  }

  bool cuts_off(Index a, Index b) {
    hold(a);
    return cut_off[a].nodes > 0 && outages.home(a) == outages.home(b) && outages.is_aside(b, kept);
  }

  // A related pair is found from the one that cuts off more.
  bool leads(Index a, Index b) const {
    return std::pair(cut_off[a].nodes, b) > std::pair(cut_off[b].nodes, a);
  }

  // Those that it leads and cuts off, and whose losses do not add up with its own.
  std::vector<Index> inside(Index a) {
    hold(a);
    if (cut_off[a].nodes == 0) return {};
    std::vector<Index> found = outages.elements_cut_off();
    if (found.empty() || !outages.is_aside(found[0], kept)) return {};
    std::erase_if(found, [&](Index b) {
      return !leads(a, b) || (!outages.of_nodes() && cut_off[b].nodes == 0);
    });
    return found;
  }

  // Those that it leads and is related to, though it does not cut them off.
  std::vector<Index> partners(Index a) {
    hold(a);
    std::vector<Index> found;
    outages.separators(a, found);
    // Any other leaves the main piece what the two do not take, and no other piece larger than
    // this.
    const std::uint64_t own = cut_off[a].nodes, size = outages.home_size(a);
    if (!outages.has_hub() && 3 * own + 2 >= size) {
      const auto num_separators = std::ssize(found);
      for (const Index b : outages.elements_at_home(a))
        if (2 * own + cut_off[b].nodes + 2 >= size && leads(a, b) && !outages.is_aside(b, kept) &&
            !std::binary_search(found.begin(), found.begin() + num_separators, b))
          found.push_back(b);
    }
    std::erase_if(found, [&](Index b) { return !leads(a, b); });
    return found;
  }

  Outages outages;
  std::vector<Mass> cut_off;
  Index kept = none;  // in the main piece, with the outage that is held
};

class Search {
 public:
  Search(const Problem& plain, const Problem* supplied, std::size_t count, const Progress& progress)
      : count_(count),
        progress_(progress),
        plain_(plain),
        supplied_(supplied ? std::make_unique<Singles>(*supplied) : nullptr),
        losses_(supplied ? *supplied_ : plain_),
        sizes_(plain_.outages.largest_homes(3)) {}

  WorstPairs run() {
    sort_worst_first();
    count_as_if_unrelated();
    count_related();
    consider_by_sums();
    if (supplied_) consider_related_without_hub();
    for (Index nodes = 0; nodes < pairs_.size(); ++nodes)
      if (pairs_[nodes] != 0) found_.pairs_by_cut_off[nodes] = pairs_[nodes];
    for (const Rank& rank : worst_)
      found_.members.insert(found_.members.end(), {rank.lower, rank.higher});
    found_.removals = plain_.outages.removals() + (supplied_ ? supplied_->outages.removals() : 0);
    found_.work = work();
    return std::move(found_);
  }

 private:
  // So that the bar for ranking rises early. Also finds what each takes from a largest component.
  void sort_worst_first() {
    const Outages& outages = plain_.outages;
    taken_.resize(plain_.cut_off.size());
    for (const Index some : outages.elements()) {
      if (outages.home_size(some) != sizes_[0]) continue;
      for (const Index element : outages.elements_at_home(some))
        taken_[element] = plain_.cut_off[element].nodes + outages.of_nodes();
      break;
    }
    const std::vector<Mass>& alone = losses_.cut_off;
    order_.assign(outages.elements().begin(), outages.elements().end());
    std::ranges::sort(order_, [&](Index a, Index b) {
      if (alone[a].weight != alone[b].weight)
        return (alone[b].weight - alone[a].weight).is_negative();
      return std::tuple(alone[b].nodes, taken_[b], a) < std::tuple(alone[a].nodes, taken_[a], b);
    });
  }

  void count_as_if_unrelated() {
    std::map<Index, std::int64_t> singles;
    for (const Index element : losses_.outages.elements())
      ++singles[losses_.cut_off[element].nodes];
    const std::vector<std::pair<Index, std::int64_t>> kinds(singles.begin(), singles.end());
    pairs_.resize(2 * std::size_t{plain_.outages.graph().num_nodes()} + 1);
    for (auto a = kinds.begin(); a != kinds.end(); ++a) {
      if ((a - kinds.begin() + 1) % kinds_per_report == 0) progress_(0, num_steps());
      pairs_[2 * a->first] += a->second * (a->second - 1) / 2;
      for (auto b = kinds.begin(); b != a; ++b)
        pairs_[a->first + b->first] += a->second * b->second;
    }
  }

  void count_related() {
    const std::vector<Mass>& alone = losses_.cut_off;
    const auto recount = [&](Index a, Index b, const Mass& cut_off) {
      --pairs_[alone[a].nodes + alone[b].nodes];
      ++pairs_[cut_off.nodes];
      offer(a, b, cut_off);
    };
    for (const Index a : order_) {
      step();
      if (losses_.outages.home(a) == none) continue;
      for (const Index b : losses_.inside(a)) recount(a, b, with_one_inside(a, b));
      visit_pairs(a, losses_.partners(a), recount);
    }
    visit_put_off(recount);
  }

  // Of these, those not yet offered cut off their sums, but may leave a smaller largest component.
  void consider_related_without_hub() {
    const std::vector<Mass>& alone = losses_.cut_off;
    const auto offer_pair = std::bind_front(&Search::offer, this);
    const auto may_rank = [&](const Mass& cut_off) {
      return would_rank(rank_of(cut_off, 0, 0, 0));
    };
    Mass most = order_.empty() ? Mass{} : alone[order_[0]];
    for (const Index a : order_) most.nodes = std::max(most.nodes, alone[a].nodes);
    for (const Index a : order_) {
      step();
      if (!may_rank(alone[a] + most)) continue;
      std::vector<Index> partners = plain_.partners(a);
      std::erase_if(partners, [&](Index b) { return !may_rank(alone[a] + alone[b]); });
      visit_pairs(a, partners, offer_pair);
    }
    visit_put_off(offer_pair);
  }

  // Visits each pair with what it cuts off, now or by `visit_put_off`. That way a node of high
  // degree is taken out once for many partners, rather than once for each.
  void visit_pairs(Index a, std::span<const Index> partners, auto visit) {
    if (partners.empty()) return;
    losses_.hold(a);
    const Outages& outages = losses_.outages;
    const SecondOutages seconds(outages, losses_.kept == none ? 0 : partners.size());
    for (const Index b : partners) {
      if (outages.num_ends(b) >= dear_ends + outages.num_ends(a)) {
        put_off_.emplace_back(b, a);
      } else {
        const std::optional<Mass> known = seconds.cut_off_with(b);
        visit(a, b, known ? *known : cut_off_by(a, b));
      }
    }
    if (put_off_.size() > order_.size()) visit_put_off(visit);
  }
  void visit_put_off(auto visit) {
    std::ranges::sort(put_off_);
    for (const auto& [dear, other] : put_off_) visit(dear, other, cut_off_by(dear, other));
    put_off_.clear();
  }

  Rank rank_of(const Mass& cut_off, std::int64_t largest, Index a, Index b) const {
    const Weights& weights = losses_.outages.graph().weights();
    return {weights.exist() ? -weights.value(cut_off.weight) : 0, -std::int64_t{cut_off.nodes},
            largest, std::max(a, b), std::min(a, b)};
  }
  bool would_rank(const Rank& rank) const {
    return worst_.size() < count_ || rank < *worst_.rbegin();
  }

  Mass with_one_inside(Index a, Index b) const {
    const Outages& outages = losses_.outages;
    return losses_.cut_off[a] + (outages.of_nodes() ? -outages.graph().weights().mass(b) : Mass{});
  }

  auto without(Singles& singles, Index a, Index b, auto look) {
    singles.hold(a);
    singles.outages.push(b);
    const auto seen = look();
    singles.outages.pop();
    return seen;
  }

  Mass cut_off_by(Index a, Index b) {
    if (losses_.cuts_off(a, b)) return with_one_inside(a, b);
    return without(losses_, a, b, [&] { return losses_.outages.cut_off(); });
  }

  // Ranks the pair as it really is.
  void offer(Index a, Index b, const Mass& cut_off) {
    Rank rank = rank_of(cut_off, 0, a, b);
    if (!would_rank(rank)) return;
    rank.largest = largest_after(a, b, cut_off);
    if (would_rank(rank)) worst_.insert(rank);
    if (worst_.size() > count_) worst_.erase(std::prev(worst_.end()));
  }

  Index largest_after(Index a, Index b, const Mass& cut_off) {
    const Outages& outages = plain_.outages;
    if (supplied_ || outages.home(a) != outages.home(b))
      return without(plain_, a, b, [&] { return outages.graph().census().totals().largest; });
    const Index size = outages.home_size(a);
    return std::max(size - cut_off.nodes - 2 * outages.of_nodes(), sizes_[size == sizes_[0]]);
  }

  // For each position in the order, the next that is not `alike`.
  std::vector<std::size_t> next_unlike(auto alike) const {
    std::vector<std::size_t> next(order_.size(), order_.size());
    for (std::size_t j = order_.size(); j-- > 1;)
      next[j - 1] = alike(order_[j], order_[j - 1]) ? next[j] : j;
    return next;
  }

  // An unrelated pair ranks no worse than its sums say. Among partners of one weight, sums rank in
  // the order of the partners; two weights may differ, though, and yet round to the same sum.
  void consider_by_sums() {
    const std::vector<Mass>& alone = losses_.cut_off;
    const auto weigh_alike = [&](Index a, Index b) { return alone[a].weight == alone[b].weight; };
    const auto next_weight = next_unlike(weigh_alike);
    const auto next_kind = next_unlike([&](Index a, Index b) {
      return weigh_alike(a, b) && alone[a].nodes == alone[b].nodes && taken_[a] == taken_[b];
    });
    const auto offer_pair = std::bind_front(&Search::offer, this);

    std::vector<Index> partners;
    for (std::size_t i = 0; i < order_.size(); ++i) {
      step();
      partners.clear();
      for (std::size_t j = i + 1; j < order_.size();) {
        const Index a = order_[i], b = order_[j];
        Rank by_sums =
            rank_of(alone[a] + alone[b], std::int64_t{sizes_[0]} - taken_[a] - taken_[b], a, b);
        if (!would_rank(by_sums)) {
          j = by_sums.minus_weight > worst_.rbegin()->minus_weight ? order_.size() : next_weight[j];
          continue;
        }
        const Index untouched = sizes_[taken_[a] > 0 && taken_[b] > 0 ? 1 : 2];
        by_sums.largest = std::max<std::int64_t>(by_sums.largest, untouched);
        if (would_rank(by_sums)) {
          partners.push_back(b);
          ++j;
        } else {
          j = next_kind[j];
        }
      }
      visit_pairs(order_[i], partners, offer_pair);
    }
    visit_put_off(offer_pair);
  }

  std::uint64_t work() const {
    return plain_.outages.work() + (supplied_ ? supplied_->outages.work() : 0);
  }
  // Each pass takes a step for each element.
  std::size_t num_steps() const { return order_.size() * (supplied_ ? 3 : 2); }
  void step() {
    if (work() >= next_report_) {
      next_report_ = work() + work_per_report;
      progress_(steps_, num_steps());
    }
    ++steps_;
  }

  std::size_t count_, steps_ = 0;
  const Progress& progress_;
  std::uint64_t next_report_ = work_per_report;
  Singles plain_;
  std::unique_ptr<Singles> supplied_;
  Singles& losses_;           // the one of those two that tells who is cut off
  std::vector<Index> sizes_;  // of the three largest components
  std::vector<Index> order_, taken_;
  std::vector<std::int64_t> pairs_;  // by the nodes that they cut off
  std::vector<std::pair<Index, Index>> put_off_;
  std::set<Rank> worst_;
  WorstPairs found_;
};

}  // namespace

WorstPairs worst_pairs(const Problem& plain, const Problem* supplied, std::size_t count,
                       const Progress& progress) {
  if (count == 0) throw InvalidInput("at least one pair must be asked for");
  return Search(plain, supplied, count, progress).run();
}

}  // namespace decrema::screening
