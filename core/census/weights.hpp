// The weights of the vertices, as given and as exact amounts. A graph without them stores nothing.
//
// The unit is at most 2^-82 of the largest weight, and depends on that alone, so equal weights give
// equal sums however they came about. Every call is O(1), but for `begin`.
#pragma once

#include "support/amount.hpp"
#include "support/store.hpp"

namespace decrema {

// How many vertices, and what they weigh. The weight is 0 throughout a graph without weights.
struct Mass {
  Index nodes = 0;
  Amount weight = {};

  Mass operator-() const { return {0 - nodes, -weight}; }
  friend Mass operator+(const Mass& a, const Mass& b) {
    return {a.nodes + b.nodes, a.weight + b.weight};
  }
};

class Weights {
 public:
  explicit Weights(Journal& journal)
      : unit_(journal), in_band_(journal), given_(journal), amounts_(journal) {}

  bool exist() const { return unit_.size() > 0; }
  double given(Index v) const { return exist() ? given_[v] : 1; }
  const Amount& amount(Index v) const { return amounts_[v]; }
  Mass mass(Index v) const { return {1, exist() ? amounts_[v] : Amount{}}; }
  double value(Amount sum) const { return sum.value(unit_[0]); }

  // From now on there are weights, all 0. O(n).
  void begin(Index num_nodes) {
    unit_.push(unit_for(0));
    in_band_.append(bands, 0);
    in_band_.edit(0) = num_nodes;
    given_.append(num_nodes, 0);
    amounts_.append(num_nodes, {});
  }
  void add_vertex() {
    ++in_band_.edit(0);
    given_.push(0);
    amounts_.push({});
  }

  // Amounts follow only in `renew`. That is due for v, or for all if `choose_unit` says so.
  void give(Index v, double weight) {
    --in_band_.edit(band_of(given_[v]));
    ++in_band_.edit(band_of(given_.edit(v) = weight));
  }
  bool choose_unit() {
    Index band = bands - 1;
    while (band > 0 && in_band_[band] == 0) --band;
    if (unit_[0] == unit_for(band)) return false;
    unit_.edit(0) = unit_for(band);
    return true;
  }
  // Returns the change.
  Amount renew(Index v) {
    const Amount before = amounts_[v];
    return (amounts_.edit(v) = Amount::of(given_[v], unit_[0])) - before;
  }

 private:
  // A weight in band b is below 2^(16 b - 1064), and 2^28 of those must stay below 2^126 units.
  static constexpr Index bands = 132;
  static Index band_of(double weight) {
    return weight == 0 ? 0 : static_cast<Index>(std::ilogb(weight) + 1080) / 16;
  }
  static int unit_for(Index band) { return 16 * static_cast<int>(band) - 1064 - 98; }

  Store<int> unit_;  // empty without weights
  Store<Index> in_band_;
  Store<double> given_;
  Store<Amount> amounts_;
};

}  // namespace decrema
