#include "tables/grid_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "files/text_file.hpp"
#include "tables/block_choice.hpp"
#include "tables/cell_text.hpp"
#include "tables/column_role.hpp"
#include "tables/size_reading.hpp"
#include "text/names.hpp"
#include "text/number_reader.hpp"

namespace annulus::verify::analysis {
namespace {

bool is_sum_label(std::string_view cell) {
  const std::string key = name_key(cell);
  return std::ranges::any_of(
      std::array{"total", "totals", "sum", "mean", "average", "avg", "overall"},
      [&](const char* word) { return key == word; });
}

/// A last row may stand for `2^-8 to 2^-20`, or for `≤ 1e-4`.
std::string_view least_eps_in(std::string_view cell) {
  for (const std::string_view word : {" to ", "≤", "<=", "leq", "le "}) {
    if (const std::size_t at = cell.find(word); at != std::string_view::npos)
      return trimmed(cell.substr(at + word.size()));
  }
  return cell;
}

class ResultsReader {
 public:
  ResultsReader(const Block& block, const TableChoices& choices, const std::string& source,
                GridResults& results)
      : table_(block.table),
        columns_(block.columns),
        choices_(choices),
        numbers_(source),
        results_(results) {}

  void read() {
    select_rows();
    decide_on_sizes();
    results_.is_by_h = sizes_.kind() == SizeKind::h;
    results_.are_errors = columns_.are_errors;
    results_.has_eps = columns_.eps || is_wide();
    results_.size_name = columns_.size ? table_.names[*columns_.size] : "";
    for (const std::size_t k : columns_.results) {
      const std::string& name = table_.names[k];
      results_.result_names.push_back(name.empty() ? column_label(table_, k) : name);
      if (!is_wide() || results_.series.empty())
        results_.series.push_back({is_wide() ? "error" : results_.result_names.back(), {}});
    }
    for (const TextRow* const row : rows_) add_row(*row);
    numbers_.finish();
    describe();
  }

 private:
  [[nodiscard]] bool is_wide() const { return !columns_.settings.empty(); }

  void select_rows() {
    const bool are_all_sums =
        std::ranges::all_of(table_.rows, [](const TextRow& row) { return is_sum_label(row[0]); });
    for (const TextRow& row : table_.rows) {
      if (columns_.eps && row[*columns_.eps] == "uniform")
        continue;  // `annulus table` writes these
      const std::string_view cell = row[columns_.key()];
      const bool has_label = !row[0].empty() && !stands_for_number(row[0]);
      const bool is_word = starts_with_letter(cell) && !stands_for_number(cell) &&
                           cell.find_first_of("0123456789") == std::string_view::npos;
      // Papers print each row's orders on a row of their own.
      const bool is_of_rates = is_blank(cell) && (is_wide() || role_of(row[0]) == Role::rate);
      // Codes that step in time start with a row of zeros.
      const bool is_start = &row == table_.rows.data() && row.cells.size() > 2 &&
                            std::ranges::all_of(row.cells, [](const std::string& text) {
                              return number_in(text) == 0.0;
                            });
      if (is_word || is_of_rates || is_start ||
          (has_label && !are_all_sums && is_sum_label(row[0]))) {
        results_.notices.push_back(fmt::format("Line {}{} is left out: it is no grid.", row.line,
                                               has_label ? ", " + in_quotes(row[0]) + "," : ""));
        continue;
      }
      if (row.cells.size() > table_.names.size()) {
        numbers_.fail(
            row.line,
            fmt::format("{} fields stand under {} headers; with decimal commas, separate by ';'",
                        row.cells.size(), table_.names.size()));
      }
      rows_.push_back(&row);
    }
    if (rows_.empty())
      numbers_.fail(table_.rows[0].line, column_label(table_, columns_.key()) + " holds no number");
  }

  void decide_on_sizes() {
    std::vector<double> sizes = columns_.size ? std::vector<double>() : columns_.settings;
    if (columns_.size) {
      for (const TextRow* const row : rows_)
        sizes.push_back(number_in((*row)[columns_.key()]).value_or(0));
    }
    is_grid_ = numeral_in((*rows_[0])[columns_.key()]).value_or(Numeral{}).sign == 'x';
    is_by_second_ =
        is_grid_ && sizes.size() > 1 && std::ranges::min(sizes) == std::ranges::max(sizes);
    sizes_ = SizeReading(table_.names[columns_.size.value_or(columns_.results[0])], sizes, is_grid_,
                         choices_);
    if (choices_.dimension && sizes_.kind() != SizeKind::n) {
      numbers_.fail(rows_[0]->line,
                    fmt::format("--dimension is for counts of cells, but {} holds {}; leave it "
                                "out, or choose another column with --size",
                                column_label(table_, columns_.key()),
                                sizes_.kind() == SizeKind::h ? "widths" : "levels"));
    }
  }

  [[nodiscard]] std::string text_in(const TextRow& row, std::size_t column) const {
    if (column == columns_.eps) return std::string(least_eps_in(row[column]));
    const bool has_decimal_comma = row[columns_.results[0]].find(',') != std::string_view::npos;
    if (column == columns_.size && sizes_.are_counts() && !has_decimal_comma)
      return without_thousands_commas(row[column]);
    return std::string(row[column]);
  }

  double number(const TextRow& row, std::size_t column) {
    const std::string cell = text_in(row, column);
    const std::optional<Numeral> numeral = numeral_in(cell);
    if (!numeral || (numeral->sign == 'x' && column != columns_.size)) {
      numbers_.fail(row.line,
                    fmt::format("under {}, {}{}", column_label(table_, column),
                                is_blank(cell) ? "a number is missing"
                                               : in_quotes(cell) + " is not a finite number",
                                results_.series.size() > 1 && column != columns_.key()
                                    ? "; --error chooses one column"
                                    : ""));
    }
    if (numeral->sign == 'x' && is_by_second_) return numbers_.read(numeral->right, row.line);
    const double left = numbers_.read(numeral->left, row.line);
    const double value =
        numeral->value(left, numeral->sign == 0 ? 0 : numbers_.read(numeral->right, row.line));
    if (!std::isfinite(value)) numbers_.fail(row.line, in_quotes(cell) + " is not a finite number");
    return value;
  }

  void require_positive(double value, const TextRow& row, std::size_t column,
                        std::string_view what) const {
    if (std::isnormal(value) && value > 0) return;
    numbers_.fail(row.line, fmt::format("under {}, {} must be positive, but is {}",
                                        column_label(table_, column), what, value));
  }

  [[nodiscard]] double resolution_of(double size, const TextRow& row, std::size_t column) const {
    if (sizes_.kind() != SizeKind::level) require_positive(size, row, column, "a size");
    const std::string_view cell = row[columns_.key()];
    if (sizes_.kind() == SizeKind::n && columns_.size && size != std::floor(size) &&
        cell.size() - cell.find_first_of(".,") == 4) {
      numbers_.fail(row.line,
                    "n = " + in_quotes(cell) + " is ambiguous: leave out the thousands separator");
    }
    const double resolution = sizes_.resolution_of(size);
    require_positive(resolution, row, column, "the resolution");
    return resolution;
  }

  void add_row(const TextRow& row) {
    for (std::size_t k = 0; k < columns_.results.size(); ++k) {
      const std::size_t column = columns_.results[k];
      if (is_wide() && is_blank(row[column])) {
        results_.notices.push_back(
            fmt::format("Line {} has no number under {}.", row.line, column_label(table_, column)));
        continue;
      }
      const double setting = is_wide() ? columns_.settings[k] : 0;
      const double eps = columns_.eps ? number(row, *columns_.eps) : setting;
      if (results_.has_eps) require_positive(eps, row, columns_.eps.value_or(column), "eps");
      const double size = columns_.size ? number(row, *columns_.size) : setting;
      const double resolution = resolution_of(size, row, columns_.size.value_or(column));
      double result = number(row, column);
      if (columns_.are_errors) {
        has_negative_ |= result < 0;
        result = std::abs(result);
        require_positive(result, row, column, "an error");
      }
      if (!results_.series[is_wide() ? 0 : k].by_eps[eps].emplace(resolution, result).second)
        numbers_.fail(row.line,
                      fmt::format("the grid {} stands twice; --size chooses another column. {}",
                                  in_quotes(row[columns_.key()]), columns_found(table_)));
    }
  }

  void describe() {
    if (results_.series[0].by_eps.empty()) numbers_.fail(rows_[0]->line, "every result is missing");
    std::vector<std::string> labels;
    labels.reserve(columns_.results.size());
    for (const std::size_t k : columns_.results) labels.push_back(column_label(table_, k));
    std::string meaning = sizes_.meaning();
    if (is_grid_)
      meaning += fmt::format(", from each grid's {} number", is_by_second_ ? "second" : "first");
    std::string& text = results_.reading;
    if (!table_.title.empty()) text = fmt::format("Block {}. ", table_.title);
    text += fmt::format("Sizes: {}, read as {}. {}: {}{}.",
                        columns_.size ? column_label(table_, columns_.key()) : "the header",
                        meaning, columns_.are_errors ? "Errors" : "Values", listed(labels),
                        is_wide() && columns_.size ? ", one for each eps" : "");
    if (columns_.eps) text += fmt::format(" eps: {}.", column_label(table_, *columns_.eps));
    if (has_negative_)
      results_.notices.emplace_back("Some errors are negative; their magnitudes are used.");
    for (const std::size_t k : columns_.passed_over)
      results_.notices.push_back(
          fmt::format("{} is not used; --error chooses it.", column_label(table_, k)));
    for (std::string& doubt : sizes_.doubts(results_.series[0].by_eps.begin()->second))
      results_.notices.push_back(std::move(doubt));
  }

  const TextTable& table_;
  const ColumnChoice& columns_;
  const TableChoices& choices_;
  NumberReader numbers_;
  GridResults& results_;
  std::vector<const TextRow*> rows_;
  bool is_grid_ = false;       ///< the sizes are written as 16x16
  bool is_by_second_ = false;  ///< and only the second number changes
  bool has_negative_ = false;
  SizeReading sizes_;
};

}  // namespace

GridResults parse_grid_results(std::string_view text, const std::string& source,
                               const TableChoices& choices) {
  GridResults results;
  const Block block = choose_block(find_tables(text, source), choices, source, results.notices);
  ResultsReader(block, choices, source, results).read();
  constexpr std::size_t most_notices = 12;
  if (std::vector<std::string>& notices = results.notices; notices.size() > most_notices) {
    const std::size_t more = notices.size() - most_notices;
    notices.erase(notices.begin() + most_notices - 2, notices.end() - 2);  // the last are general
    notices.push_back(fmt::format("There are {} more such notices.", more));
  }
  return results;
}

}  // namespace annulus::verify::analysis
