#include "tables/fields.hpp"

#include <algorithm>
#include <array>
#include <boost/tokenizer.hpp>

#include "files/text_file.hpp"
#include "tables/cell_text.hpp"

namespace annulus::verify::analysis {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Removes the {...}, [...] or (...) that `text` starts with, and returns what it holds.
std::string_view take_argument(std::string_view& text) {
  const char open = text.front();
  const char close = "}])"[std::string_view("{[(").find(open)];
  std::size_t end = 1;
  for (int depth = 1; end < text.size(); ++end) {
    depth += (text[end] == open ? 1 : 0) - (text[end] == close ? 1 : 0);
    if (depth == 0) break;
  }
  const std::string_view inside = text.substr(1, end - 1);
  text.remove_prefix(std::min(end + 1, text.size()));
  return inside;
}

/// A \multicolumn stands in each of its columns.
void add_latex_cell(std::string_view cell, Cells& cells) {
  double copies = 1;
  for (const std::string_view command : {"\\multicolumn", "\\multirow"}) {
    if (!cell.starts_with(command)) continue;
    std::string_view rest = cell.substr(command.size());
    std::vector<std::string_view> arguments;
    while (rest.substr(0, 1).find_first_of("{[") == 0) arguments.push_back(take_argument(rest));
    if (arguments.empty()) continue;
    cell = arguments.back();
    if (command == "\\multicolumn") copies = number_in(arguments.front()).value_or(1);
  }
  constexpr double widest_span = 64;
  cells.insert(cells.end(),
               copies >= 1 && copies <= widest_span ? static_cast<std::size_t>(copies) : 1,
               without_markup(cell));
}

/// Keeps the bars of a norm, escaped or as in ` ||u||`, from cutting a cell of Markdown.
std::string with_norm_bars(std::string_view line) {
  std::string text = replace_all(replace_all(line, "\\|\\|", "‖"), "\\|", "‖");
  std::string kept;
  std::string_view rest = text;
  for (std::size_t open = rest.find(" ||"); open != nowhere; open = rest.find(" ||")) {
    const std::size_t close = rest.find('|', open + 3);
    const std::string_view inside = rest.substr(open + 3, close - open - 3);
    if (close == nowhere || !rest.substr(close).starts_with("||") ||
        !starts_with_letter(trimmed(inside)))
      break;
    kept.append(rest.substr(0, open)).append(" ‖").append(inside).append("‖");
    rest.remove_prefix(close + 2);
  }
  return kept.append(rest);
}

}  // namespace

std::vector<Field> fields_between_blanks(std::string_view line) {
  std::vector<Field> fields;
  bool is_open = false;  // the last word asks for another
  for (std::size_t begin = line.find_first_not_of(" \t"); begin != nowhere;) {
    const std::size_t quote_end = line[begin] == '"' ? line.find('"', begin + 1) : begin;
    const std::size_t end =
        std::min(line.find_first_of(" \t", quote_end == nowhere ? begin : quote_end), line.size());
    const std::string_view word = line.substr(begin, end - begin);
    const bool follows_digit = !fields.empty() && line[fields.back().end - 1] >= '0' &&
                               line[fields.back().end - 1] <= '9' && begin == fields.back().end + 1;
    const bool is_times = follows_digit && (word == "x" || word == "×") &&
                          line.substr(end).find_first_of("0123456789") == 1;
    const bool is_remark = word.find_first_of("([") == 0 && !fields.empty() &&
                           (word.front() == '(' || begin == fields.back().end + 1);
    if (!fields.empty() && (is_open || is_times || is_remark || word.starts_with('='))) {
      fields.back().text.append(" ").append(word);
      fields.back().end = end;
    } else {
      fields.push_back({std::string(word), begin, end});
    }
    is_open = is_times || word.ends_with('=');
    begin = line.find_first_not_of(" \t", end);
  }
  for (Field& field : fields) field.text = without_markup(replace_all(field.text, "\"", ""));
  return fields;
}

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  if (separator == ' ') {
    for (Field& field : fields_between_blanks(line)) cells.push_back(std::move(field.text));
    return cells;
  }
  std::string text(line);
  if (separator == '|') {
    text = with_norm_bars(trimmed(text));
    if (text.starts_with('|')) text.erase(0, 1);
  }
  const boost::escaped_list_separator<char> rule("", std::string(1, separator), "\"");
  for (const std::string& token : boost::tokenizer(text, rule)) {
    if (separator == '&') {
      add_latex_cell(trimmed(replace_all(token, "\\|", "‖")), cells);
    } else {
      cells.push_back(without_markup(token));
    }
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

bool is_rule(std::string_view line) {
  return (line.find_first_not_of("-=+|:_~*#,; \t") == nowhere &&
          line.find_first_of("-=_~*#") != nowhere) ||
         line.starts_with("```");
}

bool is_ellipsis(const Cells& cells) {
  constexpr std::array dots{"vdots", "cdots", "ldots", "dots", "⋮", "⋯", "…", "...", "..", ":"};
  const auto is_dots = [&](const std::string& cell) { return std::ranges::count(dots, cell) != 0; };
  return std::ranges::any_of(cells, is_dots) &&
         std::ranges::all_of(
             cells, [&](const std::string& cell) { return cell.empty() || is_dots(cell); });
}

std::string with_plain_boxes(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    // U+2500 to U+257F.
    if (text.size() >= 3 && (text.starts_with("\xE2\x94") || text.starts_with("\xE2\x95"))) {
      const bool is_bar = std::ranges::any_of(
          std::array{"│", "┃", "║", "┆"}, [&](const char* bar) { return text.starts_with(bar); });
      plain += is_bar ? '|' : '-';
      text.remove_prefix(3);
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
  }
  return plain;
}

std::vector<std::string> latex_rows(std::string_view line) {
  constexpr std::array layout{"\\hline",        "\\toprule",  "\\midrule",   "\\bottomrule",
                              "\\cline",        "\\cmidrule", "\\hhline",    "\\begin",
                              "\\end",          "\\noalign",  "\\centering", "\\label",
                              "\\addlinespace", "\\rowcolor"};
  std::vector<std::string> rows{""};
  while (!line.empty() && line.front() != '%') {
    const auto* const command =
        std::ranges::find_if(layout, [&](const char* name) { return line.starts_with(name); });
    if (line.starts_with("\\\\")) {
      line.remove_prefix(2);
      if (line.starts_with('[')) take_argument(line);
      rows.emplace_back();
    } else if (command != layout.end()) {
      line.remove_prefix(std::string_view(*command).size());
      while (line.substr(0, 1).find_first_of("{[(") == 0) take_argument(line);
    } else {
      const std::string_view piece = line.substr(0, line.front() == '\\' ? 2 : 1);
      rows.back() += piece;
      line.remove_prefix(piece.size());
    }
  }
  std::erase_if(rows, [](const std::string& row) { return trimmed(row).empty(); });
  return rows;
}

}  // namespace annulus::verify::analysis
