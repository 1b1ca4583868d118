// A quick guess, from a few sample regions, at how well a graph will divide.
// At most linear time.
#pragma once

#include "division/atoms.hpp"

namespace decrema::division {

// Roughly the incidences per node of a division into regions of `size` nodes: the median, over
// balls of that size around some edges, of the nodes just outside for each node inside.
double forecast_incidences(const Atoms& atoms, std::span<const Edge> edges, Index size);

}  // namespace decrema::division
