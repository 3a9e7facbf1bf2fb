#include "convergence/table_shape.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "tables/cell_text.hpp"
#include "tables/column_role.hpp"

namespace annulus::verify::analysis {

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
  std::set<std::string_view> sizes;  // of this run
  std::size_t unlabelled = 0;        // its first rows
  std::string_view label;
  for (const TextRow& row : table.rows) {
    if (!is_blank(row[size_column]) && !sizes.insert(row[size_column]).second) {
      sizes = {row[size_column]};
      unlabelled = 0;
      label = "";
    }
    if (!row[column].empty()) label = row[column];
    unlabelled += 1;
    labels.emplace_back();
    if (!label.empty()) std::fill_n(labels.rbegin(), std::exchange(unlabelled, 0), label);
  }
  return labels;
}

}  // namespace annulus::verify::analysis
