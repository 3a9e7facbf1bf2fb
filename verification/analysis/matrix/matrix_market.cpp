#include "matrix/matrix_market.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "files/text_file.hpp"
#include "numbers/numeric.hpp"
#include "resources/memory.hpp"
#include "text/names.hpp"
#include "text/number_reader.hpp"

namespace annulus::verify::analysis {
namespace {

/// Two decimals of at most 15 digits never round to the same double. So if the double is such a
/// decimal itself, the text is exactly that.
bool is_read_exactly(std::string_view text, double value) {
  const double scaled = std::abs(value) < 1e5 ? value * 1024 : value;
  if (scaled != std::floor(scaled) || std::abs(value) >= exact_sum_limit) return false;
  text = text.substr(0, text.find_first_not_of(".,0123456789", 1));
  const std::size_t first = text.find_first_of("123456789");
  return first == std::string_view::npos || text.find_last_of("123456789") - first < 15;
}

class MatrixReader {
 public:
  MatrixReader(std::string_view text, const std::string& source) : text_(text), numbers_(source) {}

  FileMatrix read() {
    read_banner();
    if (!next_line()) fail("the line with the sizes is missing");
    expect_words(is_array_ ? 2 : 3, is_array_ ? "rows and columns" : "rows, columns and entries");
    const std::int64_t rows = whole(words_[0], 1, max_matrix_rows, "the number of rows");
    if (whole(words_[1], 1, max_matrix_rows, "the number of columns") != rows)
      fail("the matrix is not square");
    const std::int64_t dense = is_symmetric_ ? rows * (rows + 1) / 2 : rows * rows;
    const std::int64_t count =
        is_array_ ? dense : whole(words_[2], 0, max_matrix_entries, "the number of entries");
    if (count > max_matrix_entries)
      fail(fmt::format("{} entries are past the limit of {}", count, max_matrix_entries));
    if (2 * count - 1 > std::ssize(text_))
      fail(fmt::format("the file is too short for {} entries; is it truncated?", count));
    const std::int64_t stored = is_symmetric_ ? 2 * count : count;
    require_memory(100.0 * static_cast<double>(stored), "this matrix");

    matrix_.rows = static_cast<int>(rows);
    matrix_.entries.reserve(stored);
    for (std::int64_t k = 0; k < count; ++k) {
      if (!next_line()) fail(fmt::format("the file ends after {} of {} entries", k, count));
      read_entry();
    }
    if (next_line())
      fail(fmt::format("there are more than the {} entries that the header states", count));
    numbers_.finish();
    sum_repeated_entries();
    return std::move(matrix_);
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const { numbers_.fail(line_, cause); }

  void split(std::string_view line, bool commas_separate) {
    const auto separates = [=](char c) {
      return c == ' ' || c == '\t' || c == ';' || c == '"' || (c == ',' && commas_separate);
    };
    words_.clear();
    for (std::size_t start = 0, k = 0; k <= line.size() && words_.size() < 8; ++k) {
      if (k < line.size() && !separates(line[k])) continue;
      if (k > start) words_.push_back(line.substr(start, k - start));
      start = k + 1;
    }
  }

  /// Skips comments and empty rows.
  bool next_line() {
    while (!text_.empty()) {
      ++line_;
      const std::string_view line = take_line(text_);
      // The line with the sizes has no decimals, so it shows whether commas separate.
      if (matrix_.rows == 0) commas_separate_ = line.find(',') != std::string_view::npos;
      split(line, commas_separate_);
      if (!words_.empty() && !words_[0].starts_with('%')) return true;
    }
    return false;
  }

  void read_banner() {
    std::string banner;
    do {  // a title may stand above it
      if (text_.empty() || ++line_ > 20)
        numbers_.fail(1, "no line '%%MatrixMarket matrix ...' stands at the top");
      banner = lower_case(take_line(text_));
      split(banner, true);
    } while (words_.empty() || !words_[0].ends_with("%matrixmarket"));
    expect_words(5, "%%MatrixMarket, matrix, a format, a field and a symmetry");
    const auto choose = [&](std::size_t k, const char* what,
                            const std::vector<std::string>& choices) {
      if (std::ranges::count(choices, words_[k]) != 0) return words_[k];
      fail(fmt::format("the {} {} is not supported; choose from {}", what, in_quotes(words_[k]),
                       fmt::join(choices, ", ")));
    };
    choose(1, "object", {"matrix"});
    is_array_ = choose(2, "format", {"coordinate", "array"}) == "array";
    is_integer_ = choose(3, "field", {"real", "double", "integer"}) == "integer";
    is_symmetric_ = choose(4, "symmetry", {"general", "symmetric", "hermitian"}) != "general";
    words_.clear();
  }

  void expect_words(std::size_t count, std::string_view what) const {
    if (words_.size() != count)
      fail(fmt::format("expected {}, but the line has {} fields", what, words_.size()));
  }

  [[nodiscard]] std::int64_t whole(std::string_view word, std::int64_t least, std::int64_t most,
                                   std::string_view what) const {
    const double value = parse_decimal(word).value_or(not_a_number);
    if (value != std::floor(value))
      fail(fmt::format("{} must be a whole number, but is {}", what, in_quotes(word)));
    if (value < static_cast<double>(least) || value > static_cast<double>(most)) {
      fail(fmt::format("{}, {}, is outside the limits {} and {}", what, in_quotes(word), least,
                       most));
    }
    return static_cast<std::int64_t>(value);
  }

  void read_entry() {
    expect_words(is_array_ ? 1 : 3, is_array_ ? "one value" : "a row, a column and a value");
    int row = next_row_;
    int column = next_column_;
    if (!is_array_) {
      if (words_[0] == "0" || words_[1] == "0")
        fail(
            "the row or the column is 0. The indices seem to start at 0, but Matrix Market's start "
            "at 1");
      row = static_cast<int>(whole(words_[0], 1, matrix_.rows, "the row")) - 1;
      column = static_cast<int>(whole(words_[1], 1, matrix_.rows, "the column")) - 1;
    } else if (++next_row_ == matrix_.rows) {
      ++next_column_;
      next_row_ = is_symmetric_ ? next_column_ : 0;
    }
    const double value = numbers_.read(words_.back(), line_);
    if (is_integer_ && value != std::floor(value))
      fail(in_quotes(words_.back()) + " is no integer, as the header says");
    if (value == 0) return;
    note_digits(words_.back(), value);
    const double radius =
        is_read_exactly(words_.back(), value)
            ? 0
            : std::max(unit_roundoff * std::abs(value), std::numeric_limits<double>::denorm_min());
    matrix_.entries.push_back({row, column, value, radius});
    if (!is_symmetric_ || row == column) return;
    matrix_.entries.push_back({column, row, value, radius});
    has_triangle_.at(row > column ? 0 : 1) = true;
    if (has_triangle_[0] && has_triangle_[1])
      fail("a symmetric file must list one triangle only; for both, write 'general'");
  }

  void note_digits(std::string_view text, double value) {
    if (matrix_.digits > std::numeric_limits<double>::digits10) return;
    text = text.substr(0, text.find_first_not_of(".,0123456789", 1));
    text.remove_prefix(text.find_first_of("123456789"));
    const auto digits =
        static_cast<int>(std::ranges::count_if(text, [](char c) { return c >= '0'; }));
    const auto first_place = static_cast<int>(std::floor(std::log10(std::abs(value))));
    matrix_.digits = std::max(matrix_.digits, digits);
    matrix_.finest_place = std::min(matrix_.finest_place, first_place + 1 - digits);
  }

  void sum_repeated_entries() {
    std::vector<MatrixEntry>& entries = matrix_.entries;
    const auto position = [](const MatrixEntry& e) {
      return std::int64_t{e.row} * max_matrix_rows + e.column;
    };
    if (!std::ranges::is_sorted(entries, {}, position))
      std::ranges::stable_sort(entries, {}, position);
    std::size_t count = 0;
    for (const MatrixEntry& entry : entries) {
      if (count == 0 || position(entries[count - 1]) != position(entry)) {
        entries[count++] = entry;
        continue;
      }
      MatrixEntry& sum = entries[count - 1];
      sum.value += entry.value;
      if (!std::isfinite(sum.value))
        fail(fmt::format("the entries at ({}, {}) overflow when summed", sum.row + 1,
                         sum.column + 1));
      if (sum.radius + entry.radius > 0 || std::abs(sum.value) >= exact_sum_limit) {
        sum.radius = (sum.radius + entry.radius + unit_roundoff * std::abs(sum.value)) *
                     (1 + 4 * unit_roundoff);
      }
    }
    entries.resize(count);
  }

  std::string_view text_;
  NumberReader numbers_;
  std::size_t line_ = 0;
  std::vector<std::string_view> words_;
  bool is_array_ = false, is_integer_ = false, is_symmetric_ = false, commas_separate_ = false;
  std::array<bool, 2> has_triangle_{};
  int next_row_ = 0, next_column_ = 0;
  FileMatrix matrix_{0, {}};
};

}  // namespace

FileMatrix parse_matrix_market(std::string_view text, const std::string& source) {
  return MatrixReader(text, source).read();
}

}  // namespace annulus::verify::analysis
