// The array `edges` of a graph that has grown. An array that Python holds never changes.
//
// New rows are appended in place, in amortised O(1). All are copied only if an undo has taken back
// rows that an array still shows, and others are to go there.
#pragma once

#include <set>

#include "common.hpp"
#include "structure.hpp"

namespace decrema::bindings {

class EdgeRows {
 public:
  void keep_first(Index count) noexcept { valid_ = std::min(valid_, count); }

  nb::ndarray<nb::numpy, const std::int32_t> array(const Structure& structure) {
    const Index count = structure.num_edges();
    const bool is_shown =
        buffer_ && !buffer_->shown.empty() && *buffer_->shown.rbegin() > valid_ && count > valid_;
    if (!buffer_ || is_shown || buffer_->rows.size() < count) {
      buffer_ = std::make_shared<Buffer>(Buffer{std::vector<Edge>(count + count / 2 + 1), {}});
      valid_ = 0;
    }
    for (; valid_ < count; ++valid_) buffer_->rows[valid_] = structure.edge(valid_);
    auto view = std::make_unique<View>(buffer_, count);
    nb::capsule owner(view.get(), [](void* held) noexcept { delete static_cast<View*>(held); });
    return {view.release()->buffer->rows.data(), {count, 2}, owner};
  }

 private:
  struct Buffer {
    std::vector<Edge> rows;
    std::multiset<Index> shown;  // the length of each array on it
  };
  struct View {
    View(std::shared_ptr<Buffer> on, Index count)
        : buffer(std::move(on)), entry(buffer->shown.insert(count)) {}
    ~View() { buffer->shown.erase(entry); }
    std::shared_ptr<Buffer> buffer;
    std::multiset<Index>::iterator entry;
  };

  std::shared_ptr<Buffer> buffer_;
  Index valid_ = 0;
};

}  // namespace decrema::bindings
