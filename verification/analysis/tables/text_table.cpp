#include "tables/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <optional>
#include <tuple>
#include <utility>

#include "annulus/error.hpp"
#include "files/text_file.hpp"
#include "tables/cell_text.hpp"
#include "tables/column_role.hpp"
#include "tables/fields.hpp"
#include "tables/named_values.hpp"
#include "tables/printed_columns.hpp"
#include "tables/tecplot.hpp"

namespace annulus::verify::analysis {
namespace {

/// A header is looked for among this many lines above the numbers.
constexpr std::size_t most_header_lines = 100;
/// The separator is chosen on this much of the file.
constexpr std::size_t sample_bytes = 1U << 20U;

bool is_comment(std::string_view line) {
  if (line.starts_with('%') || line.starts_with("//")) return true;
  return line.starts_with('#') && !stands_for_number(line.substr(0, line.find_first_of(",; \t")));
}

/// Reads a file on the assumption of one separator.
class TableFinder {
 public:
  TableFinder(char separator, const std::string& source, bool takes_named = true)
      : separator_(separator), source_(source), takes_named_(takes_named) {}

  std::vector<TextTable> read(const std::string_view whole) {
    std::string_view text = whole;
    std::string open_row;  // of LaTeX, which goes on in the next line
    for (line_ = 1; !text.empty(); ++line_) {
      const std::string_view line = take_line(text);
      if (separator_ != '&') {
        add(line);
      } else if (trimmed(line).ends_with('&') && !is_comment(trimmed(line)) && !text.empty()) {
        open_row += line;
      } else {
        for (const std::string& row : latex_rows(std::exchange(open_row, "").append(line)))
          add(row);
      }
    }
    // One line of named values is a remark, such as on a run's settings.
    if (has_own_names_ && table_.rows.size() == 1)
      return TableFinder(separator_, source_, false).read(whole);
    end_table();
    return std::move(tables_);
  }

 private:
  void add(std::string_view line) {
    const std::string_view content = trimmed(line);
    if (is_rule(content)) return;
    Cells cells = cells_of(line, separator_);
    if (is_ellipsis(cells)) return;
    if (cells.empty() || is_comment(content)) {
      next_part_ =
          cells.empty() ? next_part_.value_or("") : std::string(trimmed(content.substr(1)));
      // In a table, only a comment that names the columns again starts another.
      if (!cells.empty() && (table_.rows.empty() || is_header_again(content))) add_text(content);
    } else if (const auto named = takes_named_ ? named_values(cells) : std::nullopt) {
      if (!has_own_names_) end_table();
      has_own_names_ = true;
      add_named(*named);
    } else if (has_own_names_) {
      if (setting_in(content)) next_part_ = content;
    } else if (is_row(cells)) {
      add_row(std::move(cells));
      if (separator_ == ' ') printed_.push_back(fields_between_blanks(line));
    } else {
      if (table_.rows.empty() && setting_in(content)) next_part_ = content;
      add_text(line);
    }
  }

  [[nodiscard]] bool is_header_again(std::string_view comment) const {
    return std::ranges::count(above_, comment) != 0 &&
           recognition_of(cells_of(comment.substr(1), separator_)) == 2;
  }

  /// The last text, by preference not a comment.
  [[nodiscard]] Cells last_text() const {
    if (above_.empty()) return {};
    const auto plain = std::find_if_not(above_.rbegin(), above_.rend(), is_comment);
    return cells_of(plain != above_.rend() ? *plain : above_.back(), separator_);
  }

  /// Whether the header is whole without a line of numbers, so that such a line starts with a
  /// label.
  [[nodiscard]] bool has_row_labels(std::size_t columns) const {
    const Cells names = last_text();
    const auto names_size = [](const std::string& name) { return is_size(role_of(name)); };
    if (recognition_of(names) == 2) return true;
    return names.size() == columns && !names_size(names[0]) &&
           std::ranges::adjacent_find(names) == names.end() &&
           std::ranges::any_of(names, names_size);
  }

  [[nodiscard]] bool is_row(const Cells& cells) const {
    const auto numbers = std::ranges::count_if(cells, stands_for_number);
    if (numbers == 0) return false;
    // A header may have numbers, as one with a column for each eps does.
    const Role corner = role_of(cells[0]);
    if ((is_size(corner) || corner == Role::eps) && !has_row_labels(cells.size())) return false;
    if (stands_for_number(cells[0])) return true;
    // A row with a damaged cell must not pass for text, and be dropped unseen.
    const bool is_under_header = !table_.rows.empty() || recognition_of(last_text()) == 2;
    if (separator_ != ' ') return numbers > 1 || is_under_header;
    return 2 * numbers >= std::ssize(cells) &&
           (numbers > 1 || (is_under_header && !starts_with_letter(cells[0])));
  }

  void add_text(std::string_view line) {
    end_table();
    above_.emplace_back(line);
    if (above_.size() > most_header_lines) above_.pop_front();
  }

  void add_row(Cells cells) {
    if (cells.size() > max_table_columns) refuse(max_table_columns, "columns");
    if (next_part_ && table_.rows.empty()) table_.parts = {*next_part_};
    if (next_part_ && !table_.rows.empty()) table_.parts.push_back(*next_part_);
    next_part_.reset();
    table_.rows.push_back({line_, std::move(cells), table_.parts.size() - 1});
  }

  void add_named(const NamedValues& named) {
    const auto& [names, values] = named;
    Cells cells;
    for (std::size_t k = 0; k < names.size(); ++k) {
      const std::size_t column = std::ranges::find(table_.names, names[k]) - table_.names.begin();
      if (column == table_.names.size()) table_.names.push_back(names[k]);
      if (column >= max_table_columns) refuse(max_table_columns, "columns");
      set_cell(cells, column, values[k]);
    }
    add_row(std::move(cells));
  }

  /// Nothing if that line cannot be the header.
  [[nodiscard]] std::optional<Cells> names_from(std::size_t index) const {
    const std::string_view line = above_[index];
    if (separator_ == ' ') {
      auto names = printed_names(line, printed_);
      if (names || index == 0) return names;
      // A data frame names its row labels on a line of their own, under the other names.
      const std::string& upper = above_[index - 1];
      const std::string_view labels = line.substr(0, line.find_last_not_of(' ') + 1);
      if (upper.find_first_not_of(' ') <= labels.size()) return std::nullopt;
      return printed_names(
          std::string(labels) + upper.substr(std::min(labels.size(), upper.size())), printed_);
    }
    Cells names = cells_of(line.substr(is_comment(line) ? 1 : 0), separator_);
    if (names.size() == 1) names = cells_of(names[0], ' ');
    if (names.size() < 2 || std::ranges::count(names, names[0]) == std::ssize(names))
      return std::nullopt;
    if ((separator_ != '&' && separator_ != '|') || index == 0) return names;
    // A header of two rows, such as "L2" over "error" and "order".
    const Cells upper = cells_of(above_[index - 1], separator_);
    if (upper.size() < 2 || std::ranges::count(upper, upper[0]) == std::ssize(upper)) return names;
    names.resize(std::max(names.size(), upper.size()));
    for (std::size_t k = 0; k < upper.size(); ++k) {
      if (!setting_in(names[k]) && (!is_size(role_of(names[k])) || setting_in(upper[k])))
        names[k] = std::string(trimmed(upper[k] + " " + names[k]));
    }
    return names;
  }

  /// The header is the last of the lines above that name the most. Without one, the rows go on
  /// under that of the table before. The title is the last other line.
  void name_table() {
    std::optional<std::size_t> header;
    int best = tables_.empty() || recognition_of(tables_.back().names) == 0 ? 0 : 1;
    for (std::size_t k = 0; k < above_.size(); ++k) {
      auto names = names_from(k);
      if (!names || recognition_of(*names) < best) continue;
      best = recognition_of(*names);
      table_.names = std::move(*names);
      header = k;
    }
    if (!header && !tables_.empty() && tables_.back().names.size() >= width())
      table_.names = tables_.back().names;
    for (std::size_t k = 0; k < above_.size(); ++k) {
      const Cells cells = cells_of(above_[k], separator_ == ' ' ? '\n' : separator_);
      if (k == header || cells.empty()) continue;
      table_.title = trimmed(std::string_view(cells[0]).substr(
          std::min(cells[0].find_first_not_of("#%"), cells[0].size())));
    }
    if (table_.title.empty() && !(header && is_comment(above_[*header])))
      table_.title = table_.parts[0];
    if (table_.names.empty()) table_.names.resize(width());
    if (separator_ == '&') narrow_spans();
    if (table_.names.size() > max_table_columns) refuse(max_table_columns, "columns");
    if (separator_ != ' ') return;
    std::vector<Cells> cells = printed_cells(printed_, table_.names);
    for (std::size_t k = 0; k < cells.size(); ++k) table_.rows[k].cells = std::move(cells[k]);
  }

  /// One name may span an error and its rates, which start with a dash, or a size and the number of
  /// its row, which starts at 0.
  void narrow_spans() {
    const Cells names = table_.names;
    for (std::size_t k = 1; k < names.size(); ++k) {
      if (names[k] != names[k - 1]) continue;
      if (is_blank(table_.rows[0][k])) table_.names[k].clear();
      if (table_.rows[0][k - 1] == "0") table_.names[k - 1].clear();
    }
  }

  [[nodiscard]] std::size_t width() const {
    std::size_t widest = 0;
    for (const TextRow& row : table_.rows) widest = std::max(widest, row.cells.size());
    return widest;
  }

  void end_table() {
    if (table_.rows.empty()) return;
    if (!has_own_names_) name_table();
    if (tables_.size() == max_table_blocks) refuse(max_table_blocks, "blocks");
    tables_.push_back(std::exchange(table_, {}));
    above_.clear();
    printed_.clear();
  }

  [[noreturn]] void refuse(std::size_t limit, std::string_view what) const {
    throw InputError(fmt::format("{}:{}: past the limit of {} {}", source_, line_, limit, what));
  }

  char separator_;
  const std::string& source_;
  bool takes_named_;
  std::size_t line_ = 0;
  std::deque<std::string> above_;  ///< the text since the last table
  std::optional<std::string> next_part_;
  TextTable table_{};
  PrintedRows printed_;
  bool has_own_names_ = false;  ///< each line has them, as in `h=0.1 error=0.04`
  std::vector<TextTable> tables_;
};

/// The right separator shows the names of the columns, and the most rows of numbers.
std::pair<int, std::ptrdiff_t> merit_of(const std::vector<TextTable>& tables) {
  std::pair<int, std::ptrdiff_t> merit{tables.empty() ? -1 : 0, 0};
  for (const TextTable& table : tables) {
    std::ptrdiff_t most = 0;
    for (const TextRow& row : table.rows) {
      const auto numbers = std::ranges::count_if(row.cells, stands_for_number);
      most = std::max(most, numbers);
      merit.second += numbers > 1 && row.cells.size() <= table.names.size() ? 1 : 0;
    }
    if (most > 1) merit.first = std::max(merit.first, recognition_of(table.names));
  }
  return merit;
}

}  // namespace

std::vector<TextTable> find_tables(std::string_view text, const std::string& source) {
  if (auto zones = tecplot_zones(text, source); !zones.empty()) return zones;
  const std::string plain = with_plain_boxes(text);
  const std::string_view sample = std::string_view(plain).substr(0, sample_bytes);
  char chosen = ' ';
  std::pair<int, std::ptrdiff_t> best{-1, 0};
  for (const char separator : {'&', '|', ';', '\t', ',', ' '}) {
    if (sample.find(separator) == std::string_view::npos && separator != ' ') continue;
    const auto merit = merit_of(TableFinder(separator, source).read(sample));
    if (merit > best) std::tie(best, chosen) = std::pair(merit, separator);
  }
  return TableFinder(chosen, source).read(plain);
}

}  // namespace annulus::verify::analysis
