#include "convergence/grid_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "convergence/block_choice.hpp"
#include "tables/cell_text.hpp"
#include "tables/column_role.hpp"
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

class ResultsReader {
 public:
  ResultsReader(const Block& block, const TableChoices& choices, const std::string& source,
                GridResults& results)
      : table_(block.table),
        columns_(block.columns),
        dimension_(choices.dimension),
        numbers_(source),
        results_(results) {}

  void read() {
    select_rows();
    results_.are_errors = columns_.are_errors;
    results_.has_eps = columns_.eps || is_wide();
    results_.size_name = columns_.size ? table_.names[*columns_.size] : "";
    for (const std::size_t k : columns_.results) {
      const std::string& name = table_.names[k];
      results_.result_names.push_back(name.empty() ? column_label(table_, k) : name);
      if (!is_wide() || results_.series.empty())
        results_.series.push_back({is_wide() ? "error" : results_.result_names.back(), {}});
    }
    decide_on_sizes();
    for (const TextRow* const row : rows_) add_row(*row);
    numbers_.finish();
    describe();
  }

 private:
  [[nodiscard]] bool is_wide() const { return !columns_.settings.empty(); }
  /// The column that tells the rows apart.
  [[nodiscard]] std::size_t key() const { return columns_.size.value_or(columns_.eps.value_or(0)); }

  void select_rows() {
    const bool are_all_sums =
        std::ranges::all_of(table_.rows, [](const TextRow& row) { return is_sum_label(row[0]); });
    for (const TextRow& row : table_.rows) {
      if (columns_.eps && row[*columns_.eps] == "uniform")
        continue;  // `annulus table` writes these
      const std::string_view cell = row[key()];
      const bool has_label = !row[0].empty() && !stands_for_number(row[0]);
      const bool is_word = starts_with_letter(cell) && !stands_for_number(cell) &&
                           cell.find_first_of("0123456789") == std::string_view::npos;
      // Papers print each row's orders on a row of their own.
      const bool is_of_rates = is_blank(cell) && (is_wide() || role_of(row[0]) == Role::rate);
      if (is_word || is_of_rates || (has_label && !are_all_sums && is_sum_label(row[0]))) {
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
      numbers_.fail(table_.rows[0].line, column_label(table_, key()) + " holds no number");
  }

  void decide_on_sizes() {
    const std::size_t first = columns_.results[0];
    role_ = columns_.size ? role_of(results_.size_name)
                          : setting_in(table_.names[first]).value_or(Setting{Role::other, 0}).role;
    std::vector<double> sizes = columns_.size ? std::vector<double>() : columns_.settings;
    if (columns_.size) {
      for (const TextRow* const row : rows_) sizes.push_back(number_in((*row)[key()]).value_or(0));
    }
    const bool is_named = role_ <= Role::count;
    results_.is_by_h = is_named ? role_ == Role::width : std::ranges::max(sizes) < 1;
    is_grid_ = numeral_in((*rows_[0])[key()]).value_or(Numeral{}).sign == 'x';
    if (dimension_ && results_.is_by_h) {
      numbers_.fail(rows_[0]->line,
                    fmt::format("--dimension is for counts of cells, but {} holds widths; leave it "
                                "out, or choose another column with --size",
                                column_label(table_, key())));
    }
  }

  double number(const TextRow& row, std::size_t column) {
    const std::string_view cell = row[column];
    const std::optional<Numeral> numeral = numeral_in(cell);
    if (!numeral || (numeral->sign == 'x' && column != columns_.size)) {
      numbers_.fail(
          row.line,
          fmt::format(
              "under {}, {}{}", column_label(table_, column),
              is_blank(cell) ? "a number is missing" : in_quotes(cell) + " is not a finite number",
              results_.series.size() > 1 && column != key() ? "; --error chooses one column" : ""));
    }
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
    require_positive(size, row, column, "a size");
    if (results_.is_by_h) return 1 / size;
    const std::string_view cell = row[key()];
    if (columns_.size && size != std::floor(size) && cell.size() - cell.find_first_of(".,") == 4) {
      numbers_.fail(row.line,
                    "n = " + in_quotes(cell) + " is ambiguous: leave out the thousands separator");
    }
    if (!dimension_ || is_grid_) return size;
    const double root = std::pow(size, 1.0 / *dimension_);
    return std::pow(std::round(root), *dimension_) == size ? std::round(root) : root;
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
        numbers_.fail(row.line, "the grid " + in_quotes(row[key()]) + " stands twice");
    }
  }

  /// Sizes that grow fourfold or eightfold are likely to be totals.
  void remind_of_dimension() {
    const ByResolution& grids = results_.series[0].by_eps.begin()->second;
    for (const int dimension : {2, 3}) {
      const auto is_other_step = [&](const auto& coarse, const auto& fine) {
        return std::abs(std::log2(fine.first / coarse.first) / dimension - 1) > 0.15;
      };
      if (grids.size() < 2 || std::ranges::adjacent_find(grids, is_other_step) != grids.end())
        continue;
      results_.notices.push_back(
          fmt::format("Each size is about {} times the last. If they count all the cells or "
                      "unknowns of a grid in "
                      "{} dimensions, give --dimension {}.",
                      dimension == 2 ? "four" : "eight", dimension, dimension));
      return;
    }
    if (role_ == Role::count)
      results_.notices.emplace_back(
          "If the sizes count all the cells or unknowns of a grid, give --dimension.");
  }

  void describe() {
    if (results_.series[0].by_eps.empty()) numbers_.fail(rows_[0]->line, "every result is missing");
    std::vector<std::string> labels;
    labels.reserve(columns_.results.size());
    for (const std::size_t k : columns_.results) labels.push_back(column_label(table_, k));
    std::string meaning =
        results_.is_by_h ? "h, the width of a cell" : "n, the cells along one direction";
    if (dimension_ && !is_grid_)
      meaning =
          fmt::format("the whole count of a grid in {0} dimensions, so n is its root of degree {0}",
                      *dimension_);
    if (is_grid_) meaning += ", from each grid's first number";
    std::string& text = results_.reading;
    if (!table_.title.empty()) text = fmt::format("Block {}. ", table_.title);
    text += fmt::format("Sizes: {}, read as {}. {}: {}{}.",
                        columns_.size ? column_label(table_, key()) : "the header", meaning,
                        columns_.are_errors ? "Errors" : "Values", listed(labels),
                        is_wide() && columns_.size ? ", one for each eps" : "");
    if (columns_.eps) text += fmt::format(" eps: {}.", column_label(table_, *columns_.eps));
    if (has_negative_)
      results_.notices.emplace_back("Some errors are negative; their magnitudes are used.");
    if (!results_.is_by_h && !dimension_ && !is_grid_) remind_of_dimension();
  }

  const TextTable& table_;
  const ColumnChoice& columns_;
  std::optional<int> dimension_;
  NumberReader numbers_;
  GridResults& results_;
  std::vector<const TextRow*> rows_;
  Role role_ = Role::other;  ///< of the sizes
  bool is_grid_ = false;     ///< they are written as 16x16
  bool has_negative_ = false;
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
