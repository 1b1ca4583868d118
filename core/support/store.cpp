#include "support/store.hpp"

#include <cstring>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace decrema {
namespace {

constexpr std::size_t cache_line = 64, huge_page = std::size_t{2} << 20;

std::align_val_t alignment_for(std::size_t bytes) {
  return std::align_val_t{bytes >= huge_page ? huge_page : cache_line};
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
  starts_.push_back(log_.size());
  ++epoch_;
}

void Journal::keep() noexcept {
  starts_.pop_back();
  ++epoch_;
  if (!recording()) log_.clear();
}

void Journal::undo() noexcept {
  std::size_t end = log_.size();
  while (end > starts_.back()) {
    Entry entry;
    end -= sizeof entry;
    std::memcpy(&entry, &log_[end], sizeof entry);
    RawStore& store = *entry.store;
    if (entry.resized) {
      store.size_ = entry.index;
    } else {
      end -= store.stride_;
      std::memcpy(store.data_ + entry.index * store.stride_, &log_[end], store.stride_);
    }
  }
  log_.resize(end);
  keep();
}

void Journal::append(const void* bytes, std::size_t count, Entry entry) {
  const std::size_t at = log_.size();
  log_.resize(at + count + sizeof entry);
  if (count > 0) std::memcpy(&log_[at], bytes, count);
  std::memcpy(&log_[at + count], &entry, sizeof entry);
}

void RawStore::reserve(std::size_t capacity) {
  if (capacity <= capacity_) return;
  std::byte* larger = allocate(capacity * stride_);
  const std::size_t size = size_;
  if (size > 0) std::memcpy(larger, data_, size * stride_);
  release();
  data_ = larger;
  size_ = size;
  capacity_ = capacity;
  journal_.store_bytes_ += capacity * stride_;
}

void RawStore::release() noexcept {
  ::operator delete(data_, alignment_for(capacity_ * stride_));
  journal_.store_bytes_ -= capacity_ * stride_;
  data_ = nullptr;
  size_ = capacity_ = 0;
}

void RawStore::log_record(std::size_t index) {
  journal_.append(data_ + index * stride_, stride_, {this, index, false});
}

void RawStore::prepare_to_extend(std::size_t count) {
  // Two bits of an index are kept for tags.
  if (size_ + count >= std::size_t{1} << 30) throw std::bad_alloc();
  if (size_ + count > capacity_) reserve(std::max(size_ + count, 2 * capacity_));
  if (journal_.recording()) journal_.append(nullptr, 0, {this, size_, true});
}

}  // namespace decrema
