// Finds the tables in a file, as programs print them and as people type them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace annulus::verify::analysis {

inline constexpr std::size_t max_table_columns = 1000;
inline constexpr std::size_t max_table_blocks = 10'000;

using Cells = std::vector<std::string>;

/// Adds empty cells if the row is too short.
inline void set_cell(Cells& cells, std::size_t column, std::string text) {
  cells.resize(std::max(cells.size(), column + 1));
  cells[column] = std::move(text);
}

struct TextRow {
  std::size_t line;
  Cells cells;
  std::size_t part = 0;  ///< an index into its table's `parts`

  [[nodiscard]] std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
};

struct TextTable {
  std::string title;
  Cells names;  ///< empty ones where the header gives none
  std::vector<TextRow> rows{};
  /// Comments and empty lines cut the rows into parts. These are the comments.
  std::vector<std::string> parts{""};
};

/// Reads separated values, Markdown, LaTeX, Tecplot, columns between blanks, and lines of
/// `name=value`. Each table has a row. Throws InputError.
std::vector<TextTable> find_tables(std::string_view text, const std::string& source);

}  // namespace annulus::verify::analysis
