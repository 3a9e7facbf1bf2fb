#include "tables/cell_text.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "files/text_file.hpp"
#include "text/names.hpp"
#include "text/number_reader.hpp"

namespace annulus::verify::analysis {
namespace {

using Replacement = std::pair<std::string_view, std::string_view>;

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// Any other command keeps its name, as \Delta does.
std::string_view command_text(std::string_view name) {
  constexpr std::array<Replacement, 5> symbols{
      {{"times", "×"}, {"cdot", "×"}, {"varepsilon", "eps"}, {"epsilon", "eps"}, {"infty", "inf"}}};
  for (const auto& [command, text] : symbols) {
    if (name == command) return text;
  }
  for (const std::string_view style :
       {"text",  "math",       "num",      "bf",    "rm",         "it",    "em",
        "bm",    "boldsymbol", "left",     "right", "quad",       "small", "frac",
        "tfrac", "dfrac",      "nicefrac", "sfrac", "ensuremath", "mbox"}) {
    if (name.starts_with(style)) return "";
  }
  return name;
}

std::optional<double> decimal_in(std::string_view text) {
  return parse_decimal(replace_all(text, ",", "."));
}

/// Without a footnote's mark, `~`, a root sign, the `k` of 2k or the commas of 1,000,000.
std::string with_plain_digits(std::string_view cell) {
  for (const std::string_view mark : {"*", "†"}) {
    if (cell.ends_with(mark)) cell.remove_suffix(mark.size());
  }
  for (const std::string_view mark : {"~", "≈"}) {
    if (cell.starts_with(mark)) cell.remove_prefix(mark.size());
  }
  for (const std::string_view root : {"sqrt2", "sqrt(2)", "√2"}) {  // the diagonal of a square
    if (cell.starts_with(std::string(root) + "/"))
      return "1.4142135623730951" + std::string(cell.substr(root.size()));
  }
  const std::string start(cell.substr(0, cell.size() - 1));
  if (cell.ends_with('k')) return start + "e3";
  if (cell.ends_with('M')) return start + "e6";
  return std::ranges::count(cell, ',') > 1 ? without_thousands_commas(cell) : std::string(cell);
}

std::string with_plain_exponent(std::string text) {
  constexpr std::array<Replacement, 12> superscripts{{{"⁰", "0"},
                                                      {"¹", "1"},
                                                      {"²", "2"},
                                                      {"³", "3"},
                                                      {"⁴", "4"},
                                                      {"⁵", "5"},
                                                      {"⁶", "6"},
                                                      {"⁷", "7"},
                                                      {"⁸", "8"},
                                                      {"⁹", "9"},
                                                      {"⁻", "-"},
                                                      {"⁺", "+"}}};
  std::size_t first = std::string::npos;
  for (const auto& [raised, plain] : superscripts) first = std::min(first, text.find(raised));
  if (first != std::string::npos) text.insert(first, "^");
  for (const auto& [raised, plain] : superscripts) text = replace_all(text, raised, plain);
  text = replace_all(text, "**", "^");
  for (const std::string_view times : {"×", "·", "⋅", "*", "X"})
    text = replace_all(text, times, "x");
  for (const std::string_view sign : {"x", "/", "^"}) {
    text = replace_all(replace_all(text, " " + std::string(sign), sign), std::string(sign) + " ",
                       sign);
  }
  if (const std::size_t open = text.find('('); open != std::string::npos && text.ends_with(')')) {
    const std::string inside = text.substr(open + 1, text.size() - open - 2);
    text.resize(open);
    const bool is_exponent = inside.find_first_of("+-") == 0 &&
                             inside.find_first_of(".,") == std::string::npos &&
                             !text.ends_with(' ');
    if (text.ends_with('^')) {
      text += inside;
    } else if (is_exponent) {
      text += "e" + inside;
    }
  }
  if (text.ends_with('%')) text = std::string(trimmed(text.substr(0, text.size() - 1))) + "e-2";
  return replace_all(trimmed(text), "x10^", "e");
}

}  // namespace

std::string without_markup(std::string_view cell) {
  std::string text(trimmed(cell));
  for (const std::string_view mark : {"**", "`"}) {
    const std::size_t end = text.rfind(mark);
    if (text.starts_with(mark) && end > mark.size())
      text.erase(end, mark.size()).erase(0, mark.size());
  }
  if (text.find_first_of("\\${<") == std::string::npos) return text;
  if (text.find("frac{") != std::string::npos) text = replace_all(text, "}{", "/");
  for (const auto& [from, to] :
       std::array<Replacement, 4>{{{"<sup>", "^"}, {"</sup>", ""}, {"<sub>", "_"}, {"</sub>", ""}}})
    text = replace_all(text, from, to);
  std::string plain;
  for (auto c = text.begin(); c != text.end();) {
    const char first = *c++;
    if (first == '\\') {
      const auto end = std::find_if_not(c, text.end(), is_letter);
      plain += command_text(std::string(c, end));
      // \, and its like are thin spaces, and \( and \) enclose mathematics.
      const bool is_dropped = end == c && c != text.end() &&
                              std::string_view(",;! ()").find(*c) != std::string_view::npos;
      c = is_dropped ? c + 1 : end;
    } else if (first != '$' && first != '{' && first != '}') {
      plain += first == '~' ? ' ' : first;
    }
  }
  return std::string(trimmed(plain));
}

std::optional<Numeral> numeral_in(std::string_view cell) {
  if (cell.find_first_of("0123456789") > std::string_view("sqrt(").size()) return std::nullopt;
  if (decimal_in(cell)) return Numeral{std::string(cell)};
  const std::string text = with_plain_exponent(with_plain_digits(cell));
  if (decimal_in(text)) return Numeral{text};
  const std::size_t at = text.find_first_of("/^x");
  if (at == std::string::npos) return std::nullopt;
  Numeral numeral{text.substr(0, at), text[at], text.substr(at + 1)};
  if (numeral.sign == 'x')
    numeral.right.resize(std::min(numeral.right.find('x'), numeral.right.size()));
  if (!decimal_in(numeral.left) || !decimal_in(numeral.right)) return std::nullopt;
  return numeral;
}

std::string without_thousands_commas(std::string_view cell) {
  bool is_grouped = cell.size() % 4 != 0;
  for (std::size_t k = 0; k < cell.size(); ++k)
    is_grouped &= (cell.size() - k) % 4 == 0 ? cell[k] == ',' : cell[k] >= '0' && cell[k] <= '9';
  return is_grouped ? replace_all(cell, ",", "") : std::string(cell);
}

std::optional<double> number_in(std::string_view cell) {
  const std::optional<Numeral> numeral = numeral_in(cell);
  if (!numeral) return std::nullopt;
  return numeral->value(decimal_in(numeral->left).value_or(0),
                        decimal_in(numeral->right).value_or(0));
}

double Numeral::value(double left_value, double right_value) const {
  if (sign == '/') return left_value / right_value;
  if (sign == '^') return std::copysign(std::pow(std::abs(left_value), right_value), left_value);
  return left_value;
}

bool starts_with_letter(std::string_view cell) { return !cell.empty() && is_letter(cell[0]); }

bool is_blank(std::string_view cell) {
  return cell.find_first_not_of("-*.") == std::string_view::npos || cell == "—";
}

bool stands_for_number(std::string_view cell) {
  if (cell.empty()) return false;
  if (is_blank(cell) || numeral_in(cell)) return true;
  constexpr std::array words{"nan",  "-nan", "inf",     "-inf",    "na",    "n/a",  "none",
                             "null", "#n/a", "#div/0!", "#value!", "#num!", "#ref!"};
  return std::ranges::count(words, lower_case(cell)) != 0;
}

}  // namespace annulus::verify::analysis
