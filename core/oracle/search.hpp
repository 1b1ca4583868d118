// How the default oracle answers at first: two searches that take turns, one from each end, inside
// the block.
#pragma once

#include <vector>

#include "oracle/oracle.hpp"
#include "patchwork/patchwork.hpp"

namespace decrema {

class SearchOracle {
 public:
  SearchOracle(Journal& journal, Patchwork& graph) : journal_(journal), graph_(graph) {}

  // As Oracle's.
  void after_removal(Index block, Index u, Index v, Pieces& pieces);
  void after_split(Index block, Index first, Index second, Index cut, Pieces& pieces);
  std::size_t bytes() const { return marks_.capacity(); }

  // For a chain whose ends and cut nodes are known, in order. Costs what the pieces hold.
  void list_pieces(Index block, std::span<const Index> chain, Pieces& pieces);

 private:
  // A hub goes to the back of the queue after this many arcs, so that it cannot stall a search.
  static constexpr Index most_arcs_at_once = 32;

  // A byte for each node, apart from the nodes: most that a search finds, it never scans.
  enum Mark : std::uint8_t { unmarked = 0, by_first = 1, by_second = 2, on_path = 4, barred = 8 };

  struct Entry {
    Index node;
    Index from;  // the place in the queue of the node that it was found from
  };

  struct Side {
    // Nodes in the order found. One that is tagged as resumed has its next arc in `resume_at`.
    std::vector<Entry> queue;
    std::vector<Index> resume_at;
    Index head, tail, resumed, piece_begin;
    std::uint64_t scanned;
    Index reach;  // how far along the path, from this side's end, it has come

    bool exhausted() const { return head == tail; }
    void make_room(std::size_t count) {
      if (tail + count > queue.size()) queue.resize(2 * (tail + count));
    }
  };

  static Mark mark_of(Index turn) { return static_cast<Mark>(1 + turn); }
  void start(Index block);
  void push(Index turn, Index node);
  Index next_side() const { return sides_[1].scanned < sides_[0].scanned; }
  template <class Notice>
  bool take_turn(Index turn, Notice notice);
  void find_path(Index u, Index v);
  void flood_along_path(Index block, Pieces& pieces);
  void advance(Index turn, Index reach);
  void emit(Side& side, Index cut, Pieces& pieces);
  void finish();

  Journal& journal_;
  Patchwork& graph_;
  Index block_ = none;
  Side sides_[2];
  std::vector<Mark> marks_;
  std::vector<Index> path_;
  Patchwork::Arc some_arcs_[most_arcs_at_once];
};

}  // namespace decrema
