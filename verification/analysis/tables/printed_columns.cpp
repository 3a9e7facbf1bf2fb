#include "tables/printed_columns.hpp"

#include <algorithm>
#include <functional>

#include "tables/cell_text.hpp"
#include "tables/column_role.hpp"

namespace annulus::verify::analysis {
namespace {

using Fields = std::vector<Field>;

const Fields& widest_of(const PrintedRows& rows) {
  return *std::ranges::max_element(rows, {}, [](const Fields& row) { return row.size(); });
}

Cells joined_where(const Fields& words,
                   const std::function<bool(const Field&, const Field&)>& joins) {
  Cells names;
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (k > 0 && joins(words[k - 1], words[k])) {
      names.back() += " " + words[k].text;
    } else {
      names.push_back(words[k].text);
    }
  }
  return names;
}

bool is_one_name(const Field& left, const Field& right) {
  return are_one_name(left.text, right.text);
}

bool is_one_name_or_its_rate(const Field& left, const Field& right) {
  const Role first = role_of(left.text);
  return is_one_name(left, right) ||
         (role_of(right.text) == Role::rate && (first == Role::norm || first == Role::other));
}

/// A data frame prints its row labels to the left of the first name.
bool has_unnamed_labels(const Fields& words, const PrintedRows& rows) {
  return std::ranges::all_of(rows, [&](const Fields& row) { return row[0].end < words[0].begin; });
}

bool counts_rows(const PrintedRows& rows) {
  return rows.size() > 2 && std::ranges::adjacent_find(rows, [](const Fields& a, const Fields& b) {
                              return number_in(a[0].text).value_or(-2) + 1 != number_in(b[0].text);
                            }) == rows.end();
}

/// deal.II prints one name over an error and its rates, which have dashes in the first row.
std::optional<Cells> over_rates(Cells names, const PrintedRows& rows) {
  const Fields& first = rows.front();
  const auto is_filled = [](const Field& field) { return !is_blank(field.text); };
  const auto filled = static_cast<std::size_t>(std::ranges::count_if(first, is_filled));
  if (names.size() + 1 == filled && counts_rows(rows)) names.insert(names.begin(), "");
  if (names.size() != filled || first.size() != widest_of(rows).size()) return std::nullopt;
  Cells all;
  for (auto name = names.begin(); const Field& field : first)
    all.push_back(is_filled(field) ? *name++ : "");
  return all;
}

/// Each field under the one field of `full` that it overlaps.
std::optional<Cells> by_position(const Fields& row, const Fields& full) {
  Cells cells(full.size());
  for (const Field& field : row) {
    const auto overlaps = [&](const Field& f) {
      return f.begin < field.end && field.begin < f.end;
    };
    if (std::ranges::count_if(full, overlaps) != 1) return std::nullopt;
    const auto above = std::ranges::find_if(full, overlaps);
    std::string& cell = cells[above - full.begin()];
    if (!cell.empty()) return std::nullopt;
    cell = field.text;
  }
  return cells;
}

}  // namespace

std::optional<Cells> printed_names(std::string_view header, const PrintedRows& rows) {
  const bool is_comment = header.starts_with('#') || header.starts_with('%');
  const Fields words = fields_between_blanks(header.substr(is_comment ? 1 : 0));
  if (words.empty()) return std::nullopt;
  const std::size_t columns = widest_of(rows).size();
  Cells single = joined_where(words, [](const Field&, const Field&) { return false; });
  Cells phrases = joined_where(words, [&](const Field& left, const Field& right) {
    return right.begin == left.end + 1 && header[left.end + (is_comment ? 1 : 0)] == ' ';
  });
  const std::vector<Cells> readings{phrases, joined_where(words, is_one_name), single,
                                    joined_where(words, is_one_name_or_its_rate)};
  if (phrases.size() == columns) return phrases;
  const bool has_labels = (!is_comment && has_unnamed_labels(words, rows)) ||
                          (single.size() + 1 == columns && counts_rows(rows) &&
                           std::ranges::none_of(rows[0], is_blank, &Field::text));
  for (Cells names : readings) {
    if (has_labels && names.size() + 1 == columns) names.insert(names.begin(), "");
    if (names.size() == columns) return names;
  }
  for (const Cells& names : readings) {
    if (auto all = over_rates(names, rows)) return all;
  }
  // The last columns may be empty throughout.
  const bool starts_plainly =
      single.size() > 2 && is_size(role_of(single[0])) &&
      (role_of(single[1]) == Role::error || role_of(single[1]) == Role::value);
  if (single.size() < columns) return std::nullopt;
  if (phrases == single) return single;
  if (!starts_plainly) return std::nullopt;
  Cells names{single[0], single[1]};
  names.resize(columns);
  return names;
}

std::vector<Cells> printed_cells(const PrintedRows& rows, const Cells& names) {
  const Fields& full = widest_of(rows);
  const auto is_rate = [](const std::string& name) { return role_of(name) == Role::rate; };
  std::vector<bool> rates(names.size());
  std::transform(names.begin(), names.end(), rates.begin(), is_rate);
  const auto rate_count = static_cast<std::size_t>(std::ranges::count(rates, true));
  std::vector<Cells> all;
  for (const Fields& row : rows) {
    Cells& cells = all.emplace_back();
    if (row.size() < full.size() && row.size() + rate_count == names.size()) {
      for (auto field = row.begin(); const bool rate : rates)
        cells.push_back(rate ? "" : field++->text);
    } else if (auto placed = row.size() < full.size() ? by_position(row, full) : std::nullopt) {
      cells = std::move(*placed);
    } else {
      for (const Field& field : row) cells.push_back(field.text);
    }
  }
  return all;
}

}  // namespace annulus::verify::analysis
