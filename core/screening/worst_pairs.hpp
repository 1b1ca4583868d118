// The worst pairs of outages, and how many of all the pairs cut off each number of nodes.
//
// A pair cuts off what its two outages do alone, unless they are related: one is cut off by the
// other, or is a separator of the other's neighbours, or the two leave another piece the largest.
// The first kind needs no removal to be counted. The other two are tried, and of the rest those
// whose sums would rank among the worst.
#pragma once

#include <map>

#include "screening/outages.hpp"

namespace decrema::screening {

struct WorstPairs {
  // Two for each pair, ascending. Pairs rank by the weight that they cut off, then by the nodes,
  // then by the smaller largest component, and then by their higher and their lower member.
  std::vector<Index> members;
  std::map<Index, std::int64_t> pairs_by_cut_off;
  std::uint64_t removals = 0, work = 0;  // as in `Outages`
};

using Progress = std::function<void(std::size_t done, std::size_t total)>;  // it may throw

// `plain` has no hub. `supplied` is the same with one, or null. Memory is linear, plus `count`.
WorstPairs worst_pairs(const Problem& plain, const Problem* supplied, std::size_t count,
                       const Progress& progress);

}  // namespace decrema::screening
