// What a cell asks when a block may have fallen apart.
#pragma once

#include <span>
#include <vector>

#include "support/base.hpp"

namespace decrema {

// Parts to split from a block, in order. Each is cut off by one round node from what is left after
// the parts before it, and is, up to a constant factor, the smaller side.
class Pieces {
 public:
  std::size_t size() const { return cuts_.size(); }
  Index cut(std::size_t i) const { return cuts_[i].node; }
  // Without the cut node.
  std::span<const Index> members(std::size_t i) const {
    const std::size_t begin = i == 0 ? 0 : cuts_[i - 1].end;
    return std::span(members_).subspan(begin, cuts_[i].end - begin);
  }

  void clear() {
    members_.clear();
    cuts_.clear();
  }
  void add_member(Index node) { members_.push_back(node); }
  void close(Index cut) { cuts_.push_back({cut, members_.size()}); }

 private:
  struct Cut {
    Index node;
    std::size_t end;
  };
  std::vector<Index> members_;
  std::vector<Cut> cuts_;
};

class Oracle {
 public:
  virtual ~Oracle() = default;

  // A link between u and v has left the block: all but one of the blocks that it is now a chain of.
  virtual void after_removal(Index block, Index u, Index v, Pieces& pieces) = 0;

  // A solid of the block has become two that share `cut`: one side, if `cut` separates them.
  // Where one of the two is a link, `first` is its other end.
  virtual void after_split(Index block, Index first, Index second, Index cut, Pieces& pieces) = 0;

  // What a numbering may spend for the sake of the latest call, in steps of search.
  virtual std::uint64_t latest_cost() const { return 0; }
  virtual std::size_t bytes() const = 0;
};

}  // namespace decrema
