// A graph as Python holds it: with its labels, its open trials, and its turns.
#pragma once

#include <memory>

#include "core/edge_rows.hpp"
#include "core/labels.hpp"
#include "core/turns.hpp"

namespace decrema::bindings {

struct SharedGraph {
  SharedGraph(std::unique_ptr<Structure> built, Labels names, nb::object divider)
      : structure(std::move(built)), labels(std::move(names)), divide(std::move(divider)) {}

  // Each reference is good until Python code next runs. Looking up a label can run some, and so
  // let another thread undo the addition of a node that was looked up before: name those nodes.
  template <class... Nodes>
  Structure& read(Nodes... nodes) {
    turns.check_read();
    return with(nodes...);
  }
  // For a single change, which waits only in a SupplyNetwork.
  template <class... Nodes>
  Structure& write(Nodes... nodes) {
    has_supply ? turns.wait_to_write() : turns.check_write();
    return with(nodes...);
  }
  Structure& wait_to_read() { return turns.wait_to_read(), *structure; }
  Structure& wait_to_write() { return turns.wait_to_write(), *structure; }

  // Divides the graph anew, with those edges added, if that is due. The caller has the turn to
  // write, and keeps it. If it returns false or throws, nothing has changed.
  bool divide_if_due(std::span<const Edge> coming = {}) {
    return !divide.is_none() && structure->has_outgrown_division(coming.size()) &&
           divide_anew(coming);
  }

  struct OpenTrial {
    std::uint64_t number;
    bool keep;
  };

  std::unique_ptr<Structure> structure;
  const bool has_supply = structure->supply();
  Labels labels;
  Turns turns;
  std::vector<OpenTrial> trials;  // outermost first
  std::uint64_t trials_begun = 0;
  unsigned long thread_of_trials = 0;
  EdgeRows edge_rows;
  nb::object divide;

 private:
  template <class... Nodes>
  Structure& with(Nodes... nodes) {
    if (((nodes >= structure->num_nodes()) || ...)) [[unlikely]]
      raise_error("NodeNotFound", "the addition of a node has been undone");
    return *structure;
  }
  bool divide_anew(std::span<const Edge> coming);
};

inline Supply& supply_of(Structure& structure) {
  if (!structure.supply()) throw InvalidInput("this graph has no sources");
  return *structure.supply();
}

// What a change returns: None, or in a SupplyNetwork the nodes whose supply it changed. `watch`
// names to the Supply what `change` is about to remove or restore. The caller has the turn.
template <class Watch, class Change>
nb::object reported(SharedGraph& self, Watch watch, Change change) {
  Supply* supply = self.structure->supply();
  if (!supply) return self.turns.changing(change), nb::none();
  self.structure->index_nodes();
  supply->begin_watch();
  watch(*supply);
  std::span<const Index> flipped;
  self.turns.changing([&] { change(), flipped = supply->flipped(); });
  return self.labels.labels_of(flipped);
}

// The ends of a bridge, the near one first; or None.
inline nb::object bridge_ends(SharedGraph& self, Bridge bridge) {
  if (bridge.edge == none) return nb::none();
  const Edge ends = self.structure->edge(bridge.edge);
  return nb::make_tuple(self.labels.label_of(bridge.near),
                        self.labels.label_of(ends.u ^ ends.v ^ bridge.near));
}

inline nb::object label_or_none(SharedGraph& self, Index v) {
  return v == none ? nb::none() : self.labels.label_of(v);
}

Index edge_id(SharedGraph& self, nb::handle i, bool to_write);             // and takes the turn
std::string why_not_to_change(SharedGraph& self, Index id, bool restore);  // follows "edge 3"

// A count or a sum, which a trace records as the bits of an int64 or a double.
using Field = std::uint64_t (*)(Structure&);
Field field_named(const std::string& name);

void bind_changes(nb::handle graph, nb::handle supply);
void bind_additions(nb::handle graph, nb::handle supply);
void bind_queries(nb::handle graph, nb::handle supply);
void bind_array_calls(nb::handle graph);
void bind_inspection(nb::handle graph, nb::handle supply);
void bind_cells(nb::handle graph);
void bind_blocks(nb::module_& module, nb::handle graph);

}  // namespace decrema::bindings
