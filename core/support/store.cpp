#include "support/store.hpp"

#include <cstring>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace decrema {
namespace {

constexpr std::size_t pair_of_lines = 128, huge_page = std::size_t{2} << 20;
constexpr std::size_t log_worth_keeping = 1 << 20;  // a longer one is given back after its trial

std::align_val_t alignment_for(std::size_t bytes) {
  return std::align_val_t{bytes >= huge_page ? huge_page : pair_of_lines};
}

std::byte* allocate(std::size_t bytes) {
  void* memory = ::operator new(bytes, alignment_for(bytes));
#ifdef MADV_HUGEPAGE
  // Removals and queries land anywhere in these arrays, and would miss the TLB each time.
  if (bytes >= huge_page) madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
  return static_cast<std::byte*>(memory);
}

}  // namespace

void Journal::begin() {
  starts_.push_back(log_size_);
  recording_ = true;
  ++epoch_;
}

void Journal::keep() noexcept {
  starts_.pop_back();
  ++epoch_;
  if ((recording_ = !starts_.empty())) return;
  log_size_ = 0;
  if (log_room_ <= log_worth_keeping) return;
  log_.reset();
  log_room_ = 0;
}

void Journal::undo() noexcept {
  while (log_size_ > starts_.back()) {
    Entry entry;
    log_size_ -= sizeof entry;
    std::memcpy(&entry, &log_[log_size_], sizeof entry);
    RawStore& store = *entry.store;
    if (entry.length == 0) {
      store.size_ = entry.index;
      continue;
    }
    log_size_ -= entry.length;
    std::memcpy(store.data_ + entry.index * store.stride_ + entry.offset, &log_[log_size_],
                entry.length);
    store.announce(entry.index);
  }
  keep();
}

void Journal::grow_log(std::size_t size) {
  std::unique_ptr<std::byte[]> larger(new std::byte[2 * size]);
  std::copy_n(log_.get(), log_size_, larger.get());
  log_ = std::move(larger);
  log_room_ = 2 * size;
}

void RawStore::become_column_of(RawStore& host) {
  std::size_t taken = width_;
  RawStore** last = &(host_ = &host)->next_column_;
  for (; *last; last = &(*last)->next_column_) taken += (*last)->width_;
  DECREMA_CHECK(host.capacity_ == 0 && host.width_ + taken <= host.stride_);
  *last = this;
  stride_ = host.stride_;
}

void RawStore::reserve(std::size_t capacity) {
  if (capacity <= capacity_) return;
  DECREMA_CHECK(!host_);
  std::byte* larger = allocate(capacity * stride_);
  const std::size_t size = size_;
  if (size > 0) std::memcpy(larger, data_, size * stride_);
  release();
  data_ = larger;
  size_ = size;
  capacity_ = capacity;
  journal_.store_bytes_ += capacity * stride_;
  for (RawStore* left = this; RawStore* column = left->next_column_; left = column) {
    column->data_ = left->data_ + left->width_;
    column->capacity_ = capacity;
  }
}

void RawStore::release() noexcept {
  if (host_) return;
  ::operator delete(data_, alignment_for(capacity_ * stride_));
  journal_.store_bytes_ -= capacity_ * stride_;
  data_ = nullptr;
  size_ = capacity_ = 0;
}

void RawStore::log_size() { journal_.append(nullptr, {this, size(), 0, 0}); }

void RawStore::prepare_to_extend(std::size_t count) {
  // Two bits of an index are kept for tags.
  if (size_ + count >= std::size_t{1} << 30) throw std::bad_alloc();
  if (size_ + count > capacity_) reserve(std::max(size_ + count, 2 * capacity_));
  if (journal_.recording()) log_size();
}

}  // namespace decrema
