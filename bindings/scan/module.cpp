// decrema._scan: the tokenizer behind tables, DIMACS, METIS and Matrix Market.
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string_view.h>

#include "common.hpp"
#include "scan/block.hpp"

namespace decrema::bindings {
namespace {

// Bounds the Python objects that one line can make.
constexpr std::size_t max_columns = 1 << 16;

nb::str to_str(std::string_view text) {
  PyObject* made =
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
  if (!made) throw nb::python_error();
  return nb::steal<nb::str>(made);
}

scan::Scanner scanner_of(const nb::bytes& text, std::string_view delimiter,
                         std::string_view comments, scan::Place start) {
  return {{text.c_str(), text.size()}, {std::string(delimiter), std::string(comments)}, start};
}

nb::object row(const nb::bytes& text, std::string_view delimiter, std::string_view comments,
               std::size_t offset, Index line) {
  scan::Scanner scanner = scanner_of(text, delimiter, comments, {offset, line});
  std::vector<std::string> cells;
  while (scanner.find_row()) {
    const scan::Place start = scanner.place();
    scanner.read_row([&](std::size_t position, std::string_view cell) {
      if (cell.empty()) return;
      if (position >= max_columns)
        throw InvalidInput("line " + std::to_string(start.line) + ": a row may have at most " +
                           std::to_string(max_columns) + " cells");
      cells.resize(position);
      cells.emplace_back(cell);
    });
    if (cells.empty()) continue;
    nb::list listed;
    for (const std::string& cell : cells) listed.append(to_str(cell));
    return nb::make_tuple(listed, start.offset, start.line, scanner.place().offset,
                          scanner.place().line);
  }
  return nb::none();
}

nb::tuple block(const nb::bytes& text, std::string_view delimiter, std::string_view comments,
                std::size_t offset, Index line, const std::optional<nb::sequence>& given_columns) {
  std::optional<std::vector<std::size_t>> columns;
  if (given_columns) columns = to_vector<std::size_t>(*given_columns);
  scan::Scanner scanner = scanner_of(text, delimiter, comments, {offset, line});
  scan::Block read = without_gil([&] { return scan::read_block(scanner, columns); });
  nb::list words;
  for (std::size_t i = 0; i < read.words.size(); ++i) words.append(to_str(read.words[i]));
  return nb::make_tuple(to_numpy<std::int64_t>(std::move(read.codes)), words,
                        to_numpy<Index>(std::move(read.lines)),
                        to_numpy<Index>(std::move(read.widths)),
                        to_numpy<Index>(std::move(read.filled)), scanner.folded_line());
}

}  // namespace
}  // namespace decrema::bindings

NB_MODULE(_scan, module) {
  using namespace decrema::bindings;
  using namespace nb::literals;
  translate_errors();
  module.attr("SPREADSHEET_ERRORS") = nb::tuple(nb::cast(decrema::scan::spreadsheet_errors));
  module.def("row", &row, "text"_a, "delimiter"_a, "comments"_a, "offset"_a, "line"_a);
  module.def("block", &block, "text"_a, "delimiter"_a, "comments"_a, "offset"_a, "line"_a,
             "columns"_a.none());
}
