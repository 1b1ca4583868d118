// Between the labels that users give to nodes and the indices that the core takes.
//
// Indices go first to consecutive integers, then to listed integers, then to any other objects.
// One hash table, with linear probing, finds the last two kinds. Calls are amortised O(1).
#pragma once

#include "common.hpp"

namespace decrema::bindings {

class Labels {
 public:
  // `source` is the first of consecutive integers, an int64 array, or a list. Linear in those two.
  Labels(Index count, nb::handle source);

  Index count() const { return counted_ + static_cast<Index>(numbers_.size() + objects_.size()); }

  // none if there is no such node. They may run Python code, and so let other threads in.
  Index find(nb::handle label) const {
    if (PyLong_CheckExact(label.ptr()) && counted_ > 0) [[likely]] {
      int overflow;
      const auto offset =
          static_cast<std::uint64_t>(PyLong_AsLongLongAndOverflow(label.ptr(), &overflow)) -
          static_cast<std::uint64_t>(first_);
      if (!overflow && offset < counted_) return static_cast<Index>(offset);
    }
    return search(label);
  }
  Index index_of(nb::handle label) const {
    const Index index = find(label);
    if (index == none) refuse(label);
    return index;
  }

  nb::object label_of(Index index) const;
  nb::list labels_of(std::span<const Index> indices) const;
  std::string name_of(Index index) const { return show(label_of(index)); }
  static std::string show(nb::handle label);

  // A label that has been checked, and can be added without running Python code.
  struct Fresh {
    explicit Fresh(nb::handle given);
    nb::object label;
    std::uint32_t tag;
  };
  void add(const Fresh& fresh);
  // Returns the labels that it drops, since letting go of them can run Python code.
  [[nodiscard]] std::vector<nb::object> keep_first(Index kept) noexcept;
  std::uint64_t version() const { return version_; }

  // Labels can refer back to their graph.
  int traverse(visitproc visit, void* arg) const {
    for (const nb::object& label : objects_) Py_VISIT(label.ptr());
    return 0;
  }

 private:
  struct Slot {
    std::uint32_t tag = 0;
    Index index = none;
  };

  [[noreturn]] static void refuse(nb::handle label);
  Index search(nb::handle label) const;
  Index find_number(nb::handle label) const;
  Index find_object(nb::handle label) const;
  void fill_slots();
  void enter(Index index);
  Index first_object() const { return counted_ + static_cast<Index>(numbers_.size()); }

  std::int64_t first_ = 0;
  Index counted_ = 0;
  std::vector<std::int64_t> numbers_;
  std::vector<nb::object> objects_;
  std::vector<std::uint32_t> tags_;  // for each of both, a hash
  std::vector<Slot> slots_;
  std::uint64_t version_ = 0;
};

}  // namespace decrema::bindings
