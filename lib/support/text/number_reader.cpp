#include "text/number_reader.hpp"

#include <fmt/format.h>

#include <cmath>

#include "annulus/error.hpp"
#include "files/text_file.hpp"
#include "text/leading_double.hpp"
#include "text/names.hpp"

namespace annulus {

std::optional<double> parse_decimal(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  const auto number = leading_double(text);
  if (!number) return std::nullopt;
  const std::string_view mantissa = text.substr(0, number->length);
  const std::string_view rest = text.substr(mantissa.size());
  if (rest.empty()) return number->value;
  if (mantissa.find_first_not_of("-.0123456789") != std::string_view::npos) return std::nullopt;
  // Fortran leaves the letter out of an exponent of three digits.
  const bool has_letter = rest.find_first_of("dDqQ") == 0;
  const bool is_bare = rest.find_first_of("+-") == 0 && rest.size() == 4 &&
                       mantissa.find('.') != std::string_view::npos;
  if (!has_letter && !is_bare) return std::nullopt;
  return parse_decimal(fmt::format("{}e{}", mantissa, rest.substr(has_letter ? 1 : 0)));
}

double NumberReader::read(std::string_view text, std::size_t line) {
  const std::size_t comma = text.find(',');
  const bool has_comma = comma != std::string_view::npos;
  const std::optional<double> value =
      has_comma ? parse_decimal(replace_all(text, ",", ".")) : parse_decimal(text);
  if (!value || !std::isfinite(*value)) {
    fail(line, text.empty() ? "a number is missing"
                            : in_quotes(text) + " is not a finite number in the range of a double");
  }
  if (point_.line == 0 && text.find('.') != std::string_view::npos)
    point_ = {line, std::string(text)};
  if (has_comma) {
    if (comma_.line == 0) comma_ = {line, std::string(text)};
    const bool could_group =
        text.size() == comma + 4 && std::abs(*value) >= 1 && std::abs(*value) < 1000 &&
        text.find_first_not_of("0123456789", comma + 1) == std::string_view::npos;
    is_comma_certain_ |= !could_group;
  }
  return *value;
}

void NumberReader::finish() const {
  if (comma_.line == 0) return;
  if (point_.line != 0) {
    fail(comma_.line, fmt::format("{} has a comma, but {} on line {} has a point; use one decimal "
                                  "mark, and no thousands separator",
                                  in_quotes(comma_.text), in_quotes(point_.text), point_.line));
  }
  if (!is_comma_certain_) {
    fail(comma_.line,
         in_quotes(comma_.text) +
             " is ambiguous: write a decimal point, or leave out the thousands separator");
  }
}

void NumberReader::fail(std::size_t line, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", source_, line, cause));
}

}  // namespace annulus
