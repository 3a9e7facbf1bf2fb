#include "tables/tecplot.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "annulus/error.hpp"
#include "files/text_file.hpp"
#include "tables/cell_text.hpp"
#include "text/names.hpp"

namespace annulus::verify::analysis {
namespace {

/// Blanks, commas and equals signs separate them, except in quotes.
Cells tecplot_words(std::string_view line) {
  constexpr std::string_view separators = " \t,=";
  Cells words;
  for (std::size_t begin = line.find_first_not_of(separators); begin < line.size();) {
    const bool is_quoted = line[begin] == '"' || line[begin] == '\'';
    const std::size_t end = std::min(
        is_quoted ? line.find(line[begin], begin + 1) : line.find_first_of(separators, begin),
        line.size());
    begin += is_quoted ? 1 : 0;
    words.emplace_back(trimmed(line.substr(begin, end - begin)));
    begin = line.find_first_not_of(separators, end + 1);
  }
  return words;
}

class TecplotReader {
 public:
  explicit TecplotReader(const std::string& source) : source_(source) {}

  void add(std::string_view text, std::size_t line) {
    const Cells words = tecplot_words(text);
    if (words.empty() || text.starts_with('#')) return;
    const std::string first = lower_case(words[0]);
    if (first == "variables" && text.find('=') != std::string_view::npos) {
      end_zone();
      names_.assign(words.begin() + 1, words.end());
      is_in_names_ = true;
    } else if (is_in_names_ && text.starts_with('"')) {
      names_.insert(names_.end(), words.begin(), words.end());
    } else if (stands_for_number(words[0]) && !names_.empty()) {
      for (const std::string& word : words) values_.push_back({line, {word}});
      is_in_names_ = false;
    } else {
      if (first == "zone") end_zone();
      is_in_names_ = false;
      for (std::size_t k = 1; k < words.size(); ++k) {
        const std::string key = lower_case(words[k - 1]);
        if (key == "t") title_ = words[k];
        if (key == "f" || key == "datapacking") is_by_column_ = lower_case(words[k]) == "block";
      }
    }
    if (names_.size() > max_table_columns || zones_.size() > max_table_blocks) {
      throw InputError(fmt::format("{}:{}: past the limit of {} columns or {} zones", source_, line,
                                   max_table_columns, max_table_blocks));
    }
  }

  std::vector<TextTable> finish() {
    end_zone();
    return std::move(zones_);
  }

 private:
  /// A row may run over several lines.
  void end_zone() {
    if (!values_.empty()) {
      const std::size_t columns = names_.size();
      const std::size_t rows = values_.size() / columns;
      if (values_.size() % columns != 0) {
        throw InputError(
            fmt::format("{}:{}: the zone's {} numbers do not fill rows of {} variables", source_,
                        values_.back().line, values_.size(), columns));
      }
      zones_.push_back({title_, names_});
      for (std::size_t i = 0; i < rows; ++i) {
        const auto at = [&](std::size_t k) -> const TextRow& {
          return values_[is_by_column_ ? k * rows + i : i * columns + k];
        };
        TextRow row{at(0).line, {}};
        for (std::size_t k = 0; k < columns; ++k) row.cells.push_back(at(k).cells[0]);
        zones_.back().rows.push_back(std::move(row));
      }
    }
    values_.clear();
    title_.clear();
    is_by_column_ = false;
  }

  const std::string& source_;
  Cells names_;
  std::string title_;
  std::vector<TextRow> values_;  ///< of one cell each
  std::vector<TextTable> zones_;
  bool is_in_names_ = false, is_by_column_ = false;
};

}  // namespace

std::vector<TextTable> tecplot_zones(std::string_view text, const std::string& source) {
  TecplotReader reader(source);
  for (std::size_t line = 1; !text.empty(); ++line) reader.add(trimmed(take_line(text)), line);
  return reader.finish();
}

}  // namespace annulus::verify::analysis
