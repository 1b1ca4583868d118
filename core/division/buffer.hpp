// The divider's scratch arrays, and the counting sort that it uses throughout.
#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "support/base.hpp"

namespace decrema::division {

template <class T>
struct Uninitialized : std::allocator<T> {
  Uninitialized() = default;
  template <class Other>
  Uninitialized(const Uninitialized<Other>&) {}

  template <class Item>
  void construct(Item* place) {
    ::new (static_cast<void*>(place)) Item;
  }
};

// A vector that leaves new items unset unless given a value, so room never written costs no memory.
template <class T>
using Buffer = std::vector<T, Uninitialized<T>>;

template <class Container>
Index count(const Container& items) {
  return static_cast<Index>(items.size());
}

// Lists of items, one for each key, stored end to end.
template <class T>
struct Lists {
  Buffer<Index> first = Buffer<Index>(1, 0);
  Buffer<T> items;

  Index size() const { return count(first) - 1; }
  std::span<const T> operator[](Index key) const {
    return {items.data() + first[key], items.data() + first[key + 1]};
  }
};

// A stable counting sort. `each(emit)` runs twice, and calls `emit(key, item)` alike both times.
template <class T, class Each>
Lists<T> collect(Index num_keys, Each each) {
  Lists<T> lists;
  lists.first.assign(num_keys + 2, 0);
  Index* const next = lists.first.data() + 1;
  each([&](Index key, const T&) { ++next[key + 1]; });
  for (Index key = 0; key < num_keys; ++key) next[key + 1] += next[key];
  lists.items.resize(next[num_keys]);
  T* const items = lists.items.data();
  each([&](Index key, const T& item) { items[next[key]++] = item; });
  lists.first.pop_back();
  return lists;
}

// The positions that hold each key, in order.
inline Lists<Index> positions_by_key(std::span<const Index> keys, Index num_keys) {
  return collect<Index>(num_keys, [&](auto emit) {
    for (Index i = 0; i < count(keys); ++i) emit(keys[i], i);
  });
}

}  // namespace decrema::division
