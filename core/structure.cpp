#include "structure.hpp"

namespace decrema {

Structure::Structure(Contents all, Index num_divided, Nesting nesting, OracleKind oracle) {
  const auto later = static_cast<Index>(all.edges.size() - num_divided);
  if (all.sources)
    supply_ = std::make_unique<Supply>(std::move(all), num_divided, std::move(nesting), oracle);
  else
    network_ = build_graph(std::move(all), std::move(nesting), oracle);
  primary_ = supply_ ? &supply_->graph() : network_.get();
  edges_when_divided_ = primary_->num_edges() - later;
}

Structure::Structure(const Structure& other)
    : supply_(other.supply_ ? std::make_unique<Supply>(*other.supply_) : nullptr),
      network_(supply_ ? nullptr : copy_graph(*other.network_)),
      primary_(supply_ ? &supply_->graph() : network_.get()),
      edges_when_divided_(other.edges_when_divided_) {}

Contents Structure::contents() const {
  if (!supply_) return contents_of(*network_);
  Contents all = contents_of(*supply_);
  all.sources = supply_->sources();
  return all;
}

void Structure::build_network() {
  network_ =
      build_graph(contents_of(*supply_), supply_->nesting_without_spokes(), primary_->oracle());
  ++builds_;
}

std::vector<Index> Structure::one_for_each(std::vector<Edge> pairs, bool removed) const {
  for (Edge& ends : pairs) ends = {inner_node(ends.u), inner_node(ends.v)};
  std::vector<Index> ids = primary_->incidence().one_for_each(pairs, removed);
  for (Index& id : ids) id = outer_edge(id);
  return ids;
}

void Structure::begin_trial() {
  if (builds_ > 0) network();
  primary_->begin_trial();
  if (!supply_ || !network_) return;
  try {
    network_->begin_trial();
  } catch (...) {
    primary_->keep_trial();
    throw;
  }
}

void Structure::end_trial(bool keep) noexcept {
  if (supply_) keep ? primary_->keep_trial() : supply_->undo_trial();
  if (!network_) return;
  if (network_->trial_depth() > 0) {
    keep ? network_->keep_trial() : network_->undo_trial();
  } else if (!keep) {
    primary_->carry_over_work(network_->work());
    network_.reset();
  }
}

Structure::Reader Structure::open_changes() {
  const std::uint64_t number = network().open_changes();
  return {builds_, number};
}

std::optional<ChangeLog::Flipped> Structure::close_changes(Reader reader) {
  if (!network_ || reader.build != builds_) return {};
  return network_->close_changes(reader.number);
}

void Structure::take_over_from(const Structure& earlier) {
  primary_->carry_over_work(earlier.work());
  builds_ = earlier.builds_;
  if (builds_ > 0) network();
}

}  // namespace decrema
