// Losses by row in the present run, and their moments over the runs that have ended. Each call
// costs O(1) for each row that has had a loss, however many rows there are.
#pragma once

#include <utility>
#include <vector>

#include "support/base.hpp"

namespace decrema {

struct Loss {
  double interruptions = 0, time = 0, unserved = 0;

  Loss& operator+=(const Loss& other) {
    interruptions += other.interruptions;
    time += other.time;
    unserved += other.unserved;
    return *this;
  }
};

class Tally {
 public:
  struct Moments {
    Loss sum, squares;
    double products = 0;  // of interruptions and time, for the interval of their ratio
  };
  // The rows that had a loss, each once.
  struct Totals {
    std::vector<Index> rows;
    std::vector<Moments> moments;
  };

  explicit Tally(Index num_rows) : rows_(num_rows) {}

  void add(Index row, const Loss& loss) {
    if (!std::exchange(rows_[row].is_in_run, true)) in_run_.push_back(row);
    rows_[row].loss += loss;
  }

  void end_run() {
    for (const Index index : in_run_) {
      Row& row = rows_[index];
      if (row.place == none) {
        row.place = static_cast<Index>(totals_.rows.size());
        totals_.rows.push_back(index);
        totals_.moments.emplace_back();
      }
      const auto [interruptions, time, unserved] = row.loss;
      Moments& moments = totals_.moments[row.place];
      moments.sum += row.loss;
      moments.squares += {interruptions * interruptions, time * time, unserved * unserved};
      moments.products += interruptions * time;
      row = {.place = row.place};
    }
    in_run_.clear();
  }

  // Between runs. The totals start again from nothing.
  Totals take() {
    for (const Index index : totals_.rows) rows_[index].place = none;
    return std::exchange(totals_, {});
  }

 private:
  struct Row {
    Loss loss = {};
    Index place = none;  // in the totals
    bool is_in_run = false;
  };

  std::vector<Row> rows_;
  std::vector<Index> in_run_;
  Totals totals_;
};

}  // namespace decrema
