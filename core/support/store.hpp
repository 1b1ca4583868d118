// Arrays whose changes can be taken back. All state that a removal changes lives in them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

#include "support/base.hpp"

namespace decrema {

class RawStore;

// What the parts of one structure share: the undo log and the running costs.
class Journal {
 public:
  std::uint64_t work = 0;  // elementary steps spent on removals; undoing gives none back

  bool recording() const { return !starts_.empty(); }
  std::size_t depth() const { return starts_.size(); }
  // Differs between any two stretches in which no trial began or ended.
  std::uint64_t epoch() const { return epoch_; }
  std::size_t bytes() const { return store_bytes_ + log_.capacity(); }

  void begin();
  // Both end the innermost trial. O(1), and O(what was logged in it).
  void keep() noexcept;
  void undo() noexcept;

 private:
  friend class RawStore;
  struct Entry {
    RawStore* store;
    std::size_t index;  // of the record whose old bytes precede the entry, or the old size
    bool resized;
  };
  void append(const void* bytes, std::size_t count, Entry entry);

  std::vector<std::byte> log_;
  std::vector<std::size_t> starts_;
  std::uint64_t epoch_ = 1;
  std::size_t store_bytes_ = 0;
};

// The untyped half of Store. The log points at it, so it never moves.
class RawStore {
 public:
  RawStore(const RawStore&) = delete;
  RawStore& operator=(const RawStore&) = delete;

  Index size() const { return static_cast<Index>(size_); }
  void reserve(std::size_t capacity);

 protected:
  RawStore(Journal& journal, std::size_t stride) : journal_(journal), stride_(stride) {}
  ~RawStore() { release(); }

  void log_record(std::size_t index);
  // Appends records that are not initialised, and returns the index of the first.
  Index extend(std::size_t count) {
    if (size_ + count > capacity_ || journal_.recording()) [[unlikely]]
      prepare_to_extend(count);
    size_ += count;
    return static_cast<Index>(size_ - count);
  }

  void resize_for_good(std::size_t count) {
    reserve(count);
    size_ = count;
  }

  std::byte* data_ = nullptr;
  Journal& journal_;

 private:
  friend class Journal;
  void prepare_to_extend(std::size_t count);
  void release() noexcept;

  std::size_t size_ = 0, capacity_ = 0, stride_;
};

// Growing invalidates references, as in a vector.
template <class T>
class Store : public RawStore {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Store(Journal& journal) : RawStore(journal, sizeof(T)) {}

  const T& operator[](std::size_t index) const { return at(index); }

  const T* data() const { return reinterpret_cast<const T*>(data_); }

  T& edit(std::size_t index) {
    if (journal_.recording()) [[unlikely]]
      log_record(index);
    return at(index);
  }

  // For what need not be undone: scratch fields, and records new or already logged in this epoch.
  T& unlogged(std::size_t index) { return at(index); }

  Index push(const T& value) {
    const Index index = extend(1);
    at(index) = value;
    return index;
  }

  Index append(std::size_t count, const T& value) {
    const Index first = extend(count);
    std::fill_n(reinterpret_cast<T*>(data_) + first, count, value);
    return first;
  }

  // Fills a store that has not been used, in a way that no trial undoes.
  void reset(std::size_t count, const T& value) {
    resize_for_good(count);
    std::fill_n(reinterpret_cast<T*>(data_), count, value);
  }

  using RawStore::extend;

 private:
  T& at(std::size_t index) const {
    DECREMA_ASSERT(index < size());
    return reinterpret_cast<T*>(data_)[index];
  }
};

}  // namespace decrema
