#include "tables/table_shape.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "tables/cell_text.hpp"
#include "tables/column_role.hpp"

namespace annulus::verify::analysis {
namespace {

/// The row at which the sizes from `first` on stop rising, or stop falling.
std::size_t end_of_run(const TextTable& table, std::size_t size_column, std::size_t first) {
  std::optional<double> last;
  std::optional<bool> rises;
  for (std::size_t k = first; k < table.rows.size(); ++k) {
    const std::optional<double> size = number_in(table.rows[k][size_column]);
    if (!size) continue;
    if (last && !rises) rises = size > last;
    if (last && (size == last || rises != (size > last))) return k;
    last = size;
  }
  return table.rows.size();
}

}  // namespace

void turn_upright(TextTable& table) {
  const Cells& names = table.names;
  const auto is_named = [&](const TextRow& row) {
    return !row[0].empty() && !stands_for_number(row[0]) && row.cells.size() <= names.size();
  };
  const auto is_number = [](const std::string& name) { return numeral_in(name).has_value(); };
  if (names.size() < 3 || table.rows.size() >= max_table_columns || !is_size(role_of(names[0])) ||
      !std::all_of(names.begin() + 1, names.end(), is_number) ||
      !std::ranges::all_of(table.rows, is_named))
    return;
  const auto column = [&](std::size_t k) {
    Cells cells{names[k]};
    for (const TextRow& row : table.rows) cells.emplace_back(row[k]);
    return cells;
  };
  TextTable upright{table.title, column(0)};
  for (std::size_t k = 1; k < names.size(); ++k)
    upright.rows.push_back({table.rows[0].line, column(k)});
  table = std::move(upright);
}

Cells spread_labels(const TextTable& table, std::size_t column, std::size_t size_column) {
  Cells labels;
  for (const TextRow& row : table.rows) labels.emplace_back(row[column]);
  if (!labels.front().empty()) {
    for (std::size_t k = 1; k < labels.size(); ++k) {
      if (labels[k].empty()) labels[k] = labels[k - 1];
    }
    return labels;
  }
  const auto is_given = [](const std::string& label) { return !label.empty(); };
  for (std::size_t first = 0; first < labels.size();) {
    const std::size_t end = end_of_run(table, size_column, first);
    const std::span run = std::span(labels).subspan(first, end - first);
    if (std::ranges::count_if(run, is_given) == 1)
      std::ranges::fill(run, std::string(*std::ranges::find_if(run, is_given)));
    first = end;
  }
  return labels;
}

}  // namespace annulus::verify::analysis
