// What a cell says, without the markup of LaTeX or Markdown.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace annulus::verify::analysis {

/// `$1.5 \times 10^{-3}$` becomes `1.5×10^-3`, and `**h**` becomes `h`.
std::string without_markup(std::string_view cell);

/// A number as `left`, or as `left` and `right` joined by '/', '^' or, for a grid, 'x'. Both are
/// decimals, with a point or a comma.
struct Numeral {
  std::string left;
  char sign = 0;
  std::string right{};

  /// That of a grid is its first number.
  [[nodiscard]] double value(double left_value, double right_value) const;
};

/// It also takes `1.5×10^-3`, `1.5(-3)`, `2⁻³`, `2k` and `4%`, and drops a remark as in `0.01
/// (2.0)`.
std::optional<Numeral> numeral_in(std::string_view cell);

/// `12,500` becomes `12500`. Other text stays as it is.
std::string without_thousands_commas(std::string_view cell);

/// Its value, for telling columns apart. It does not look for thousands separators.
std::optional<double> number_in(std::string_view cell);

bool starts_with_letter(std::string_view cell);

/// Empty, or a dash or the like.
bool is_blank(std::string_view cell);

/// A number, or what programs print in place of one: a dash, NaN, #DIV/0!.
bool stands_for_number(std::string_view cell);

}  // namespace annulus::verify::analysis
