#include "screening/worst_pairs.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace decrema::screening {
namespace {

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
      const Graph& graph = outages.graph();
      if (!(problem.of_nodes ? graph.is_articulation_point(element) : graph.is_bridge(element)))
        continue;
      outages.push(element);
      cut_off[element] = outages.cut_off();
      outages.pop();
    }
  }

  // Visits each related pair once, with both out. It is found from the one that cuts off more.
  void for_each_related(auto visit) {
    if (!outages.stack().empty()) outages.pop();
    std::vector<Index> partners;
    for (const Index a : outages.elements()) {
      if (outages.home(a) == none) continue;
      outages.push(a);
      if (outages.is_heavy(a, 4)) {
        partners.assign(outages.elements_at_home(a).begin(), outages.elements_at_home(a).end());
      } else {
        outages.separators(a, partners);
        if (cut_off[a].nodes > 0)
          for (const Index b : outages.elements_cut_off())
            if (outages.of_nodes() || cut_off[b].nodes > 0) partners.push_back(b);
      }
      for (const Index b : partners) {
        if (std::pair(cut_off[a].nodes, b) <= std::pair(cut_off[b].nodes, a)) continue;
        outages.push(b);
        visit(a, b);
        outages.pop();
      }
      outages.pop();
    }
  }

  Outages outages;
  std::vector<Mass> cut_off;
};

class Search {
 public:
  Search(const Problem& plain, const Problem* supplied, std::size_t count)
      : count_(count),
        plain_(plain),
        supplied_(supplied ? std::make_unique<Singles>(*supplied) : nullptr),
        losses_(supplied ? *supplied_ : plain_),
        intact_largest_(largest()) {}

  WorstPairs run() {
    count_as_if_unrelated();
    losses_.for_each_related([&](Index a, Index b) {
      --found_.pairs_by_cut_off[losses_.cut_off[a].nodes + losses_.cut_off[b].nodes];
      ++found_.pairs_by_cut_off[consider(a, b)];
    });
    // These cut off no more than their sums, but may leave a smaller largest component.
    if (supplied_) plain_.for_each_related([&](Index a, Index b) { consider(a, b); });
    consider_by_sums();
    std::erase_if(found_.pairs_by_cut_off, [](const auto& entry) { return entry.second == 0; });
    for (const Rank& rank : worst_)
      found_.members.insert(found_.members.end(), {rank.lower, rank.higher});
    return std::move(found_);
  }

 private:
  void count_as_if_unrelated() {
    std::map<Index, std::int64_t> singles;
    for (const Index element : losses_.outages.elements())
      ++singles[losses_.cut_off[element].nodes];
    const std::vector<std::pair<Index, std::int64_t>> kinds(singles.begin(), singles.end());
    std::vector<std::int64_t> pairs(kinds.empty() ? 0 : 2 * std::size_t{kinds.back().first} + 1);
    for (auto a = kinds.begin(); a != kinds.end(); ++a) {
      pairs[2 * a->first] += a->second * (a->second - 1) / 2;
      for (auto b = kinds.begin(); b != a; ++b) pairs[a->first + b->first] += a->second * b->second;
    }
    for (Index nodes = 0; nodes < pairs.size(); ++nodes)
      if (pairs[nodes] != 0) found_.pairs_by_cut_off[nodes] = pairs[nodes];
  }

  Rank rank_of(const Mass& cut_off, std::int64_t largest, Index a, Index b) const {
    const Weights& weights = losses_.outages.graph().weights();
    return {weights.exist() ? -weights.value(cut_off.weight) : 0, -std::int64_t{cut_off.nodes},
            largest, std::max(a, b), std::min(a, b)};
  }
  bool would_rank(const Rank& rank) const {
    return worst_.size() < count_ || rank < *worst_.rbegin();
  }

  // Looks with the pair out, as it may be already. The first stays out, for its next partner.
  static auto without(Outages& outages, Index a, Index b, auto look) {
    if (outages.stack().size() == 2) return look();
    if (!outages.stack().empty() && outages.stack()[0] != a) outages.pop();
    if (outages.stack().empty()) outages.push(a);
    outages.push(b);
    const auto seen = look();
    outages.pop();
    return seen;
  }

  // Ranks the pair as it really is, and returns how many nodes it cuts off.
  Index consider(Index a, Index b) {
    ++found_.num_tried;
    const Mass cut_off = without(losses_.outages, a, b, [&] { return losses_.outages.cut_off(); });
    Rank rank = rank_of(cut_off, 0, a, b);
    if (!would_rank(rank)) return cut_off.nodes;
    rank.largest = without(plain_.outages, a, b, [&] { return largest(); });
    if (would_rank(rank)) worst_.insert(rank);
    if (worst_.size() > count_) worst_.erase(std::prev(worst_.end()));
    return cut_off.nodes;
  }

  Index largest() const { return plain_.outages.graph().census().totals().largest; }

  // For each outage, what it takes from one of the largest components.
  std::vector<Index> shrinkages() const {
    const Outages& outages = plain_.outages;
    std::vector<Index> taken(plain_.cut_off.size());
    for (const Index some : outages.elements()) {
      if (outages.home_size(some) != intact_largest_) continue;
      for (const Index element : outages.elements_at_home(some))
        taken[element] = plain_.cut_off[element].nodes + outages.of_nodes();
      break;
    }
    return taken;
  }

  // An unrelated pair ranks no worse than its sums say. Among partners of one weight, sums rank in
  // the order of the partners; two weights may differ, though, and yet round to the same sum.
  void consider_by_sums() {
    const std::vector<Mass>& alone = losses_.cut_off;
    const std::vector<Index> taken = shrinkages();
    std::vector<Index> order(losses_.outages.elements().begin(), losses_.outages.elements().end());
    std::ranges::sort(order, [&](Index a, Index b) {
      if (alone[a].weight != alone[b].weight)
        return (alone[b].weight - alone[a].weight).is_negative();
      return std::tuple(alone[b].nodes, taken[b], a) < std::tuple(alone[a].nodes, taken[a], b);
    });
    std::vector<std::size_t> next_weight(order.size(), order.size());
    for (std::size_t j = order.size(); j-- > 1;)
      next_weight[j - 1] =
          alone[order[j]].weight == alone[order[j - 1]].weight ? next_weight[j] : j;

    for (std::size_t i = 0; i < order.size(); ++i)
      for (std::size_t j = i + 1; j < order.size();) {
        const Index a = order[i], b = order[j];
        const Rank by_sums =
            rank_of(alone[a] + alone[b], std::int64_t{intact_largest_} - taken[a] - taken[b], a, b);
        if (would_rank(by_sums)) {
          consider(a, b);
          ++j;
        } else {
          j = by_sums.minus_weight > worst_.rbegin()->minus_weight ? order.size() : next_weight[j];
        }
      }
  }

  std::size_t count_;
  Singles plain_;
  std::unique_ptr<Singles> supplied_;
  Singles& losses_;  // the one of those two that tells who is cut off
  Index intact_largest_;
  std::set<Rank> worst_;
  WorstPairs found_;
};

}  // namespace

WorstPairs worst_pairs(const Problem& plain, const Problem* supplied, std::size_t count) {
  if (count == 0) throw InvalidInput("at least one pair must be asked for");
  return Search(plain, supplied, count).run();
}

}  // namespace decrema::screening
