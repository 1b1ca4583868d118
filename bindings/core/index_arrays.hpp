// Reading arrays of node indices or edge ids, which may be of 32 or 64 bits, with range checks.
#pragma once

#include <cstring>
#include <type_traits>

#include "common.hpp"

namespace decrema::bindings {

using AnyIndices = nb::ndarray<nb::ro, nb::c_contig, nb::device::cpu>;

class IndexArray {
 public:
  enum class Of { nodes, edges };

  // With one column the array is flat.
  IndexArray(const AnyIndices& array, std::size_t columns, Of of, Index bound)
      : array_(array), columns_(columns), of_(of), bound_(bound) {
    const bool fits =
        columns == 1 ? array.ndim() == 1 : array.ndim() == 2 && array.shape(1) == columns;
    if (!fits || (!is_wide() && array.dtype() != nb::dtype<std::int32_t>()))
      throw InvalidInput("indices must be of 32 or 64 bits, in an array of the right shape");
  }

  std::size_t rows() const { return array_.shape(0); }

  // Copies rows, so that no other thread can change them once checked. Needs no GIL.
  bool copy_rows(std::size_t begin, std::size_t end, Index* out) const {
    return is_wide() ? copy<std::int64_t>(begin * columns_, end * columns_, out)
                     : copy<std::int32_t>(begin * columns_, end * columns_, out);
  }

  std::vector<Index> all() const {
    std::vector<Index> values(rows() * columns_);
    if (!copy_rows(0, rows(), values.data())) refuse();
    return values;
  }

  // Names the first entry that is out of range.
  [[noreturn]] void refuse() const {
    std::size_t at = 0;
    while (at + 1 < array_.size() && value(at) >= 0 && value(at) < bound_) ++at;
    const bool nodes = of_ == Of::nodes;
    raise_error(nodes ? "NodeNotFound" : "EdgeNotFound",
                (nodes ? "node index " : "edge id ") + std::to_string(value(at)) +
                    (columns_ == 1 ? " at position " : " in row ") + std::to_string(at / columns_) +
                    " is out of range: there are " + std::to_string(bound_) +
                    (nodes ? " node indices" : " edge ids"));
  }

 private:
  bool is_wide() const { return array_.dtype() == nb::dtype<std::int64_t>(); }

  // NumPy's arrays need not be aligned.
  template <class T>
  T load(std::size_t at) const {
    T entry;
    std::memcpy(&entry, static_cast<const std::byte*>(array_.data()) + at * sizeof entry,
                sizeof entry);
    return entry;
  }

  std::int64_t value(std::size_t at) const {
    return is_wide() ? load<std::int64_t>(at) : load<std::int32_t>(at);
  }

  template <class T>
  bool copy(std::size_t begin, std::size_t end, Index* out) const {
    bool in_range = true;
    for (std::size_t at = begin; at < end; ++at) {
      const auto entry = static_cast<std::make_unsigned_t<T>>(load<T>(at));
      in_range &= entry < bound_;
      *out++ = static_cast<Index>(entry);
    }
    return in_range;
  }

  const AnyIndices& array_;
  std::size_t columns_;
  Of of_;
  Index bound_;
};

inline std::vector<Index> node_indices(const AnyIndices& array, Index num_nodes) {
  return IndexArray(array, 1, IndexArray::Of::nodes, num_nodes).all();
}

}  // namespace decrema::bindings
