// Arrays whose changes can be taken back. All state that a change touches lives in them.
// Every call is amortised O(1) for each record that it names.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <type_traits>
#include <vector>

#include "support/base.hpp"

namespace decrema {

class RawStore;

// What the parts of one structure share: the undo log and the running costs.
class Journal {
 public:
  std::uint64_t work = 0;  // elementary steps spent on changes; undoing gives none back

  bool recording() const { return recording_; }
  std::size_t depth() const { return starts_.size(); }
  // Differs between any two stretches in which no trial began or ended.
  std::uint64_t epoch() const { return epoch_; }
  std::size_t bytes() const { return store_bytes_ + log_room_; }

  void begin();
  // Both end the innermost trial. O(1), and O(what was logged in it).
  void keep() noexcept;
  void undo() noexcept;

 private:
  friend class RawStore;
  struct Entry {
    RawStore* store;
    Index index;  // of the record whose old bytes precede the entry, or the old size
    std::uint16_t offset, length;  // of those bytes in the record; there are none with a size
  };
  void append(const void* bytes, Entry entry) {
    const std::size_t end = log_size_ + entry.length + sizeof entry;
    if (end > log_room_) grow_log(end);
    if (entry.length > 0) std::memcpy(&log_[log_size_], bytes, entry.length);
    std::memcpy(&log_[end - sizeof entry], &entry, sizeof entry);
    log_size_ = end;
  }
  void grow_log(std::size_t size);

  bool recording_ = false;  // `!starts_.empty()`, in one load: every write asks
  std::unique_ptr<std::byte[]> log_;
  std::size_t log_size_ = 0, log_room_ = 0;
  std::vector<std::size_t> starts_;
  std::uint64_t epoch_ = 1;
  std::size_t store_bytes_ = 0;
};

// Keeps something outside the journal in step with a store.
class Observer {
 public:
  virtual void changed(Index record) noexcept = 0;

 protected:
  ~Observer() = default;
};

// The untyped half of Store. The log points at it, so it never moves.
class RawStore {
 public:
  RawStore(const RawStore&) = delete;
  RawStore& operator=(const RawStore&) = delete;

  Index size() const { return static_cast<Index>(size_); }
  void reserve(std::size_t capacity);

  // The observer is told of each record that an undo puts back, and of those named to `announce`.
  void observe(Observer* observer) { observer_ = observer; }
  void announce(Index record) const {
    if (observer_) [[unlikely]]
      observer_->changed(record);
  }

 protected:
  RawStore(Journal& journal, std::size_t width, std::size_t stride)
      : journal_(journal), stride_(stride), width_(width) {}
  ~RawStore() { release(); }

  // For an empty store, which from then on has the next free bytes of each row of `host`.
  void become_column_of(RawStore& host);

  // One copy for each length, which then needs no call to memcpy.
  template <std::uint16_t length>
  DECREMA_NOINLINE void log_bytes(std::size_t index, std::size_t offset, const void* bytes) {
    journal_.append(bytes,
                    {this, static_cast<Index>(index), static_cast<std::uint16_t>(offset), length});
  }
  // Appends records that are not initialised, and returns the index of the first.
  Index extend(std::size_t count) {
    if (size_ + count > capacity_ || journal_.recording()) [[unlikely]]
      prepare_to_extend(count);
    size_ += count;
    return static_cast<Index>(size_ - count);
  }

  void drop_last() {
    if (journal_.recording()) [[unlikely]]
      log_size();
    --size_;
  }

  std::byte* data_ = nullptr;
  Journal& journal_;
  std::size_t stride_;

 private:
  friend class Journal;
  void prepare_to_extend(std::size_t count);
  void log_size();
  void release() noexcept;

  Observer* observer_ = nullptr;
  std::size_t size_ = 0, capacity_ = 0, width_;
  RawStore *host_ = nullptr, *next_column_ = nullptr;
};

inline constexpr std::size_t any_stride = 0;

// Growing invalidates references, as in a vector. Records are `stride` bytes apart, and what they
// leave free is for columns.
template <class T, std::size_t stride = sizeof(T)>
class Store : public RawStore {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Store(Journal& journal) : RawStore(journal, sizeof(T), std::max(stride, sizeof(T))) {}

  const T& operator[](std::size_t index) const { return at(index); }

  const T* data() const
    requires(stride == sizeof(T))
  {
    return reinterpret_cast<const T*>(data_);
  }

  T& edit(std::size_t index) {
    if (journal_.recording()) [[unlikely]]
      log_bytes<sizeof(T)>(index, 0, &at(index));
    return at(index);
  }

  // Logs only a part of a large record.
  template <class Part>
  Part& edit_part(Part& part)
    requires(stride == sizeof(T))
  {
    if (journal_.recording()) [[unlikely]] {
      const auto at = static_cast<std::size_t>(reinterpret_cast<std::byte*>(&part) - data_);
      log_bytes<sizeof(Part)>(at / sizeof(T), at % sizeof(T), &part);
    }
    return part;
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
    for (std::size_t i = 0; i < count; ++i) at(first + i) = value;
    return first;
  }

  T pop() {
    const T last = edit(size() - 1);  // a later push would overwrite it
    drop_last();
    return last;
  }

  using RawStore::extend;

 private:
  T& at(std::size_t index) const {
    DECREMA_ASSERT(index < size());
    return *reinterpret_cast<T*>(data_ + index * (stride == any_stride ? stride_ : stride));
  }
};

// A store in the rows of another, so that what the two hold for one index is fetched together. The
// host outlives it, and is never the shorter one. Without a host, it has rows of its own.
template <class T>
class Column : public Store<T, any_stride> {
 public:
  Column(Journal& journal, RawStore* host) : Store<T, any_stride>(journal) {
    if (host) this->become_column_of(*host);
  }
};

// A store whose numbers are used again, the latest first since that is still in the cache.
template <class T, std::size_t stride = sizeof(T)>
class Pool : public Store<T, stride> {
 public:
  explicit Pool(Journal& journal) : Store<T, stride>(journal), spare_(journal) {}

  Index take(const T& value) {
    if (spare_.size() == 0) return this->push(value);
    const Index index = spare_.pop();
    this->edit(index) = value;
    return index;
  }
  // The record stays as it is until it is taken again.
  void give_back(Index index) { spare_.push(index); }
  Index in_use() const { return this->size() - spare_.size(); }

 private:
  Store<Index> spare_;
};

}  // namespace decrema
