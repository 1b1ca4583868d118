// Splits text into rows of cells: delimited as in RFC 4180, or separated by runs of blanks.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "support/base.hpp"

namespace decrema::scan {

// What a spreadsheet writes in a cell whose formula failed.
inline constexpr std::array spreadsheet_errors{"#N/A",  "#REF!",  "#VALUE!", "#NAME?", "#DIV/0!",
                                               "#NUM!", "#NULL!", "#SPILL!", "#CALC!"};

struct Dialect {
  std::string delimiter;  // empty for runs of blanks
  std::string comments;   // each character that opens a comment line
};

// Where a row starts.
struct Place {
  std::size_t offset = 0;
  Index line = 1;
};

// Lines end with '\n' alone. Takes linear time, and no memory beyond the longest quoted cell.
class Scanner {
 public:
  Scanner(std::string_view text, Dialect dialect, Place start)
      : text_(text),
        dialect_(std::move(dialect)),
        at_(std::min(start.offset, text.size())),
        line_(start.line) {}

  // Passes comment lines. False at the end of the text.
  bool find_row() {
    while (at_ < text_.size() && at_comment()) end_line();
    return at_ < text_.size();
  }

  Place place() const { return {at_, line_}; }
  std::string_view rest() const { return text_.substr(at_); }

  // The first row with a quoted cell that spans lines and holds enough delimiters to be a row
  // itself, as when two stray quotes pair up; 0 if none.
  Index folded_line() const { return folded_line_; }

  // Calls visit(position, cell) for each cell, without its padding and quotes, and returns their
  // number. A cell is valid during its call.
  template <class Visit>
  std::size_t read_row(Visit&& visit) {
    const Index first_line = line_;
    const bool blanks = dialect_.delimiter.empty();
    std::size_t width = 0;
    folded_delimiters_ = 0;
    for (;;) {
      skip_padding();
      if (blanks && (at_line_end() || (text_[at_] == '#' && opens_comment(at_)))) break;
      const bool quoted = at_ < text_.size() && text_[at_] == '"' && read_quoted();
      visit(width++, trimmed(quoted ? std::string_view(unquoted_) : read_plain()));
      if (at_line_end()) break;
      at_ += dialect_.delimiter.size();
    }
    if (!folded_line_ && folded_delimiters_ && folded_delimiters_ + 1 >= width)
      folded_line_ = first_line;
    end_line();
    return width;
  }

 private:
  static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\0' || c == '\f'; }

  static std::string_view trimmed(std::string_view cell) {
    while (!cell.empty() && is_blank(cell.back())) cell.remove_suffix(1);
    while (!cell.empty() && is_blank(cell.front())) cell.remove_prefix(1);
    return cell;
  }

  bool is_marker(char c) const {
    return std::ranges::any_of(dialect_.comments, [c](char marker) { return marker == c; });
  }

  // A spreadsheet's error stands where a label should: skipping it would drop the row unseen.
  bool opens_comment(std::size_t at) const {
    if (!is_marker(text_[at])) return false;
    for (const char* error : spreadsheet_errors)
      if (text_.substr(at).starts_with(error)) return false;
    return true;
  }

  bool at_line_end() const { return at_ == text_.size() || text_[at_] == '\n'; }

  // Not at the end of the text.
  bool at_delimiter() const {
    const std::string& delimiter = dialect_.delimiter;
    if (delimiter.empty()) return is_blank(text_[at_]);
    return text_[at_] == delimiter[0] &&
           (delimiter.size() == 1 || text_.substr(at_).starts_with(delimiter));
  }

  void skip_padding() {
    while (at_ < text_.size() && is_blank(text_[at_]) &&
           (dialect_.delimiter.empty() || !at_delimiter()))
      ++at_;
  }

  void end_line() {
    while (!at_line_end()) ++at_;
    if (at_ < text_.size()) ++at_;
    ++line_;
  }

  // Between delimiters "#1" is a label, so there a marker must stand apart or its line be one cell.
  bool at_comment() const {
    std::size_t first = at_;
    while (first < text_.size() && text_[first] == ' ') ++first;
    while (dialect_.delimiter.empty() && first < text_.size() && is_blank(text_[first])) ++first;
    if (first == text_.size() || !opens_comment(first)) return false;
    if (dialect_.delimiter.empty()) return true;
    const std::string_view line = text_.substr(first, text_.find('\n', first) - first);
    return line.find(dialect_.delimiter) == line.npos ||
           (line.size() > 1 && (is_blank(line[1]) || is_marker(line[1])));
  }

  std::string_view read_plain() {
    const std::size_t start = at_;
    while (!at_line_end() && !at_delimiter()) ++at_;
    return text_.substr(start, at_ - start);
  }

  // Reads into unquoted_. False, with nothing read, if the quotes are only part of a plain cell.
  bool read_quoted() {
    const std::size_t start = at_++;
    unquoted_.clear();
    for (;;) {
      const std::size_t quote = text_.find('"', at_);
      if (quote == text_.npos) fail_unclosed();
      unquoted_.append(text_.substr(at_, quote - at_));
      at_ = quote + 1;
      if (at_ == text_.size() || text_[at_] != '"') break;
      unquoted_.push_back(text_[at_++]);
    }
    const auto breaks = static_cast<Index>(std::ranges::count(unquoted_, '\n'));
    if (!dialect_.delimiter.empty()) skip_padding();
    if (!at_line_end() && !at_delimiter()) {
      if (breaks) fail_unclosed();
      // Read as plain, the cell would end between its quotes, and shift the columns after it.
      const std::size_t after = at_;
      at_ = start;
      read_plain();
      if (at_ < after) fail("text follows the closing quote of a cell");
      at_ = start;
      return false;
    }
    if (breaks) {
      const char delimiter = dialect_.delimiter.empty() ? ' ' : dialect_.delimiter[0];
      folded_delimiters_ += static_cast<std::size_t>(std::ranges::count(unquoted_, delimiter));
      line_ += breaks;
    }
    return true;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InvalidInput("line " + std::to_string(line_) + ": " + cause);
  }

  [[noreturn]] void fail_unclosed() const { fail("a quote opens here and is never closed"); }

  std::string_view text_;
  Dialect dialect_;
  std::size_t at_;
  Index line_;
  Index folded_line_ = 0;
  std::size_t folded_delimiters_ = 0;
  std::string unquoted_;
};

}  // namespace decrema::scan
