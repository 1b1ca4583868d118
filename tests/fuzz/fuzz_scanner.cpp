// libFuzzer: on any bytes the tokenizer stays in bounds, a block's codes spell the cells of its
// rows, and those cells come back when written in quotes.

#include "input.hpp"
#include "scan/block.hpp"

using namespace decrema;
using namespace decrema::scan;

namespace {

using Table = std::vector<std::vector<std::string>>;

Table rows_of(Scanner scanner) {
  Table rows;
  while (scanner.find_row()) {
    const std::size_t before = scanner.place().offset;
    auto& row = rows.emplace_back();
    const std::size_t width =
        scanner.read_row([&](std::size_t, std::string_view cell) { row.emplace_back(cell); });
    DECREMA_CHECK(width == row.size() && scanner.place().offset > before);
  }
  return rows;
}

Table block_of(Scanner scanner, const std::optional<std::vector<std::size_t>>& columns) {
  const Block block = read_block(scanner, columns);
  Table rows;
  std::size_t next = 0;
  for (const Index width : block.widths) {
    auto& row = rows.emplace_back(columns ? columns->size() : width);
    for (std::string& cell : row) {
      const std::int64_t code = block.codes.at(next++);
      cell = code >= 0 ? std::to_string(code) : block.words[static_cast<std::size_t>(~code)];
    }
  }
  DECREMA_CHECK(next == block.codes.size());
  return rows;
}

Table picked(const Table& rows, const std::vector<std::size_t>& columns) {
  Table some;
  for (const auto& row : rows) {
    if (std::ranges::all_of(row, [](const std::string& cell) { return cell.empty(); })) continue;
    some.emplace_back();
    for (const std::size_t i : columns) some.back().push_back(i < row.size() ? row[i] : "");
  }
  return some;
}

std::string in_quotes(const Table& rows, const std::string& delimiter) {
  std::string text;
  for (const auto& row : rows) {
    for (const std::string& cell : row) {
      if (&cell != row.data()) text += delimiter.empty() ? " " : delimiter;
      text += '"';
      for (const char letter : cell) text.append(letter == '"' ? 2 : 1, letter);
      text += '"';
    }
    text += '\n';
  }
  return text;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  testing::Input input(data, size);
  constexpr std::array delimiters{"", ",", "\t", " ", "::", ", ", "#"};
  constexpr std::array comments{"", "#", "#%", "c"};
  const Dialect dialect{delimiters[input.below(delimiters.size())],
                        comments[input.below(comments.size())]};
  const std::vector<std::size_t> columns{input.below(4), input.below(4)};
  const Place start{input.below(4), 1};
  const Scanner scanner(input.rest(), dialect, start);
  Table rows;
  try {
    rows = rows_of(scanner);
  } catch (const InvalidInput&) {
    return 0;
  }
  DECREMA_CHECK(block_of(scanner, std::nullopt) == rows);
  DECREMA_CHECK(block_of(scanner, columns) == picked(rows, columns));
  DECREMA_CHECK(rows_of({in_quotes(rows, dialect.delimiter), dialect, {}}) == rows);
  return 0;
}
