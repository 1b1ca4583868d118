// Making room in the leaves for vertices and edges that are added.

#include "cell/leaves.hpp"

namespace decrema {

Index Leaves::add_leaf() {
  const Index id = leaves_.extend(1);
  leaves_.unlogged(id).clear();
  return id;
}

unsigned Leaves::find(Index id, Index vertex) const {
  const Leaf& leaf = leaves_[id];
  const Index* found = std::find(leaf.vertex, leaf.vertex + leaf.size, vertex);
  return found == leaf.vertex + leaf.size ? Leaf::nil : static_cast<unsigned>(found - leaf.vertex);
}

unsigned Leaves::add_vertex(Index id, Index vertex, Index above) {
  Leaf& leaf = edit(id);
  const unsigned x = leaf.size++;
  leaf.vertex[x] = vertex;
  leaf.subtree[x] = bit(x);
  leaf.bundles_before[x] = leaf.num_bundles;
  for (Bytes* bytes : {&leaf.root, &leaf.two_edge_top, &leaf.gate}) bytes->set(x, x);
  if (above == none) return x;
  leaf.boundary |= bit(x);
  leaf.live |= bit(x);
  leaf.image[x] = above;
  return x;
}

Index Leaves::raise(Index address) {
  const Index id = address / Leaf::capacity;
  const unsigned x = address % Leaf::capacity;
  if (has(leaves_[id].boundary, x)) return leaves_[id].image[x];

  Leaf& leaf = edit(id);
  const Mask tree = leaf.tree_of(x);
  if (!(tree & leaf.boundary)) {
    leaf.root_at(x, tree);
    leaf.root.set_all(tree, x);
    leaf.gate.set_all(tree, x);
    make_live(leaf, bit(x));
    leaf.image[x] = above_->add_isolated(leaf.vertex[x], mass(leaf, tree));
  } else {
    const unsigned gate = leaf.gate[x];
    bring_into_patch(leaf, id, gate);
    if (gate == x) {
      leaf.image[x] = above_->pin(leaf.image[x]);
    } else {
      open_chain(leaf, gate, x);
      leaf.image[x] = above_->add_isolated(leaf.vertex[x], {});
      census_.add_component({});
      above_->insert(port(leaf, id, gate), port(leaf, id, x));
    }
    above_->move_mass(leaf.image[leaf.root[x]], leaf.image[x], mass(leaf, bit(x)));
  }
  leaf.boundary |= bit(x);
  census_.count_ends(leaf.vertex[x], degree(leaf, x));
  return leaf.image[x];
}

Place Leaves::add_place(Index id, unsigned a, unsigned b, Index edge) {
  Leaf& leaf = edit(id);
  if (a > b) std::swap(a, b);
  const Place place{id, static_cast<std::uint8_t>(a), static_cast<std::uint8_t>(b), true};
  const unsigned end = leaf.bundles_before[a + 1];
  for (unsigned i = leaf.bundles_before[a]; i < end; ++i) {
    if (bundles_[leaf.first_bundle + i].other != b) continue;
    leaf.doubled |= bit(a) | bit(b);
    return place;
  }

  if (leaf.num_bundles == leaf.bundle_room) {
    leaf.bundle_room = static_cast<std::uint16_t>(2 * leaf.bundle_room + 16);
    const Index first = bundles_.append(leaf.bundle_room, {});
    for (unsigned i = 0; i < leaf.num_bundles; ++i)
      bundles_.unlogged(first + i) = bundles_[leaf.first_bundle + i];
    leaf.first_bundle = first;
  }
  for (Index at = leaf.first_bundle + leaf.num_bundles++; at > leaf.first_bundle + end; --at)
    bundles_.edit(at) = bundles_[at - 1];
  bundles_.edit(leaf.first_bundle + end) = {edge, 1, b};
  for (unsigned x = a + 1; x < leaf.size; ++x) ++leaf.bundles_before[x];
  return place;
}

}  // namespace decrema
