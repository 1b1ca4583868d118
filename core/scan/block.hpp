// Many rows of fields as numbers, so that Python handles each distinct word once and no row at all.
// Expected time linear in the text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scan/scanner.hpp"

namespace decrema::scan {

// Distinct strings, numbered in the order of their first appearance. Word 0 is the empty string.
class Words {
 public:
  Words() { number(""); }

  Index number(std::string_view word);
  std::size_t size() const { return starts_.size() - 1; }
  std::string_view operator[](std::size_t i) const {
    return std::string_view(letters_).substr(starts_[i], starts_[i + 1] - starts_[i]);
  }

 private:
  struct Slot {
    Index word = none, hash = 0;
  };

  void grow();

  std::string letters_;
  std::vector<std::size_t> starts_{0};
  std::vector<Slot> slots_ = std::vector<Slot>(64);  // open addressing, at most half full
};

// The code of a cell is its value if it is a plain number (up to 18 digits, no sign, no leading
// zero), and ~i if it is word i. So equal codes mean equal text, and an empty cell is -1.
struct Block {
  std::vector<std::int64_t> codes;
  Words words;
  std::vector<Index> lines, widths, filled;  // for each row; `filled` leaves out empty last cells
};

// The remaining rows. With `columns`, one code for each of them in each row that is not empty.
// Without, the code of every cell, and empty rows count.
Block read_block(Scanner& scanner, const std::optional<std::vector<std::size_t>>& columns);

}  // namespace decrema::scan
