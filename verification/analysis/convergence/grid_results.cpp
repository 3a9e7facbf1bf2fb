#include "convergence/grid_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/tokenizer.hpp>
#include <cmath>
#include <optional>
#include <vector>

#include "annulus/error.hpp"
#include "files/text_file.hpp"
#include "text/names.hpp"
#include "text/number_reader.hpp"

namespace annulus::verify::analysis {
namespace {

using Cells = std::vector<std::string>;

/// With " \t", a run of blanks is one separator.
Cells split_cells(std::string_view line, const std::string& separators) {
  Cells cells;
  const boost::tokenizer<boost::escaped_list_separator<char>, std::string_view::const_iterator>
      tokens(line.begin(), line.end(), boost::escaped_list_separator<char>("", separators, "\""));
  for (const std::string& token : tokens) cells.emplace_back(trimmed(token));
  if (separators.size() > 1) std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// A comment or a code fence, but not a row that starts with a spreadsheet's #DIV/0! or #N/A.
bool is_remark(const Cells& cells) {
  const std::string& first = cells.front();
  return first == "#" || first.starts_with("# ") ||
         (cells.size() == 1 && first.find_first_of("#`") == 0);
}

struct Header {
  std::string separators;
  Cells names;

  [[nodiscard]] std::optional<std::size_t> find(const Cells& spellings) const {
    for (const std::string& spelling : spellings) {
      const auto found = std::ranges::find(names, spelling);
      if (found != names.end()) return found - names.begin();
    }
    return std::nullopt;
  }
};

struct Columns {
  Header header;
  std::size_t grid, result;
  std::optional<std::size_t> eps;
};

std::optional<Columns> columns_in(std::string_view line) {
  for (const char* separators : {",", ";", "\t", " \t"}) {
    const Header header{separators, split_cells(lower_case(line), separators)};
    const auto grid = header.find({"h", "n"});
    const auto result = header.find({"error", "difference", "value"});
    if (grid && result)
      return Columns{header, *grid, *result, header.find({"eps", "epsilon", "ε", "ϵ"})};
  }
  return std::nullopt;
}

class CsvReader {
 public:
  CsvReader(std::string_view text, const std::string& source)
      : text_(text), source_(source), numbers_(source) {}

  GridResults read() {
    const Columns columns = find_header();
    const Cells& names = columns.header.names;
    for (const std::size_t k : {columns.grid, columns.result, columns.eps.value_or(columns.grid)}) {
      if (std::ranges::count(names, names[k]) > 1)
        numbers_.fail(line_, "two columns are named " + in_quotes(names[k]));
    }
    results_ = {
        names[columns.grid] == "h", columns.eps.has_value(), names[columns.result] != "value", {}};
    while (!text_.empty()) {
      ++line_;
      Cells cells = split_cells(take_line(text_), columns.header.separators);
      if (cells.empty() || is_remark(cells)) continue;
      if (cells.size() > names.size()) {
        numbers_.fail(
            line_,
            fmt::format("{} fields stand under {} headers; with decimal commas, separate by ';'",
                        cells.size(), names.size()));
      }
      cells.resize(names.size());
      add_row(cells, columns);
    }
    numbers_.finish();
    if (results_.by_eps.empty()) numbers_.fail(line_, "no row stands below the header");
    return std::move(results_);
  }

 private:
  /// A title may stand above it. Of several candidates, it is the last before the numbers.
  Columns find_header() {
    std::optional<Columns> found;
    std::string_view rest = text_;
    for (std::size_t line = 1; !rest.empty() && line <= 100; ++line) {
      const std::string_view content = trimmed(take_line(rest));
      if (found && content.find_first_of("0123456789") < 2) break;
      if (auto columns = columns_in(content.substr(content.starts_with('#') ? 1 : 0))) {
        found = std::move(columns);
        line_ = line;
        text_ = rest;
      }
    }
    if (found) return *found;
    throw InputError(source_ + ": no header names the columns 'n' or 'h', and 'error' or 'value'");
  }

  double positive(const std::string& cell, const std::string& what) {
    const std::size_t caret = cell.find('^');
    const double value = caret == std::string::npos
                             ? numbers_.read(cell, line_)
                             : std::pow(numbers_.read(cell.substr(0, caret), line_),
                                        numbers_.read(cell.substr(caret + 1), line_));
    if (!(std::isnormal(value) && value > 0) || cell.starts_with('-')) {
      numbers_.fail(line_, fmt::format("{} must be positive, but is {}", what, in_quotes(cell)));
    }
    return value;
  }

  void add_row(const Cells& cells, const Columns& columns) {
    if (columns.eps && cells[*columns.eps] == "uniform")
      return;  // `annulus table` writes such rows
    const double eps = columns.eps ? positive(cells[*columns.eps], "eps") : 0;
    const std::string& grid = cells[columns.grid];
    const double size = positive(grid, columns.header.names[columns.grid]);
    if (!results_.is_by_h && size != std::floor(size) &&
        grid.size() - grid.find_first_of(".,") == 4) {
      numbers_.fail(line_,
                    "n = " + in_quotes(grid) + " is ambiguous: leave out the thousands separator");
    }
    const double result = results_.are_errors ? positive(cells[columns.result], "an error")
                                              : numbers_.read(cells[columns.result], line_);
    if (!results_.by_eps[eps].emplace(results_.is_by_h ? 1 / size : size, result).second) {
      numbers_.fail(line_, "the grid " + in_quotes(grid) + " stands twice");
    }
  }

  std::string_view text_;
  std::string source_;
  NumberReader numbers_;
  std::size_t line_ = 0;
  GridResults results_;
};

}  // namespace

GridResults parse_grid_results(std::string_view text, const std::string& source) {
  return CsvReader(text, source).read();
}

}  // namespace annulus::verify::analysis
