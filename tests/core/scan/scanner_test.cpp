// The tokenizer gives back the cells that were written, and stays in bounds on any bytes.
#include <random>
#include <set>

#include "scan/block.hpp"

using namespace decrema;
using namespace decrema::scan;

namespace {

std::mt19937 random_bits(1);

std::string random_text(std::string_view letters, std::size_t longest) {
  std::string text(random_bits() % (longest + 1), ' ');
  for (char& letter : text) letter = letters[random_bits() % letters.size()];
  return text;
}

std::string text_of(const Block& block, std::int64_t code) {
  return code >= 0 ? std::to_string(code) : std::string(block.words[std::size_t(~code)]);
}

void check_round_trip(const std::string& delimiter) {
  std::string text;
  std::vector<std::string> cells;
  std::vector<Index> lines, widths;
  for (int row = 0; row < 60; ++row) {
    if (random_bits() % 4 == 0) text += "# a, \"comment\n";
    lines.push_back(1 + Index(std::ranges::count(text, '\n')));
    widths.push_back(Index(1 + random_bits() % 4));
    for (Index i = 0; i < widths.back(); ++i) {
      if (i) text += delimiter.empty() ? "\t" : delimiter;
      if (random_bits() % 2) {
        cells.push_back(random_text("0019", 21) + "0");
        text += " " + cells.back();
        continue;
      }
      cells.push_back(random_text("a,:\"\n#", 4));
      text += '"';
      for (const char letter : cells.back()) text.append(letter == '"' ? 2 : 1, letter);
      text += "\" ";
    }
    text += '\n';
  }
  Scanner scanner(text, {delimiter, "#"}, {});
  const Block block = read_block(scanner, std::nullopt);
  DECREMA_CHECK(block.lines == lines && block.widths == widths);
  for (std::size_t i = 0; i < cells.size(); ++i)
    DECREMA_CHECK(text_of(block, block.codes[i]) == cells[i]);
  DECREMA_CHECK(std::set(block.codes.begin(), block.codes.end()).size() ==
                std::set(cells.begin(), cells.end()).size());
}

void check_cells(const std::string& delimiter, std::string_view text,
                 const std::vector<std::string>& expected) {
  Scanner scanner(text, {delimiter, "#"}, {});
  std::vector<std::string> cells;
  while (scanner.find_row())
    scanner.read_row([&](std::size_t, std::string_view cell) { cells.emplace_back(cell); });
  DECREMA_CHECK(cells == expected);
}

// So many that some have the same 32 bits of hash.
void check_distinct_words() {
  Words words;
  for (Index i = 1; i < 300'000; ++i) DECREMA_CHECK(words.number(std::to_string(i)) == i);
}

// Returns whether the text was accepted.
bool check_any_bytes(const std::string& delimiter) {
  const std::string text = random_text(std::string_view("1a,:\"\n#\t \0\xff", 11), 12);
  const std::vector<char> exact(text.begin(), text.end());  // no terminator to hide an overrun
  Scanner scanner({exact.data(), exact.size()}, {delimiter, "#"}, {random_bits() % 3, 1});
  try {
    const Block block = read_block(scanner, std::vector<std::size_t>{2, 0});
    DECREMA_CHECK(block.codes.size() == 2 * block.lines.size() && scanner.rest().empty());
    return true;
  } catch (const InvalidInput&) {
    return false;
  }
}

}  // namespace

int main() {
  // A form feed pads. A spreadsheet's error, or a marker that is part of a label, opens no comment.
  check_cells("", "\fa #N/A # remark\n#REF! b", {"a", "#N/A", "#REF!", "b"});
  check_cells("#", "#", {"", ""});
  check_distinct_words();
  for (const std::string delimiter : {"", ",", "\t", "::"}) {
    for (int i = 0; i < 100; ++i) check_round_trip(delimiter);
    int accepted = 0;
    for (int i = 0; i < 30'000; ++i) accepted += check_any_bytes(delimiter);
    DECREMA_CHECK(accepted > 15'000 && accepted < 30'000);
  }
}
