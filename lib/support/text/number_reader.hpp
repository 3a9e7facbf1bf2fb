#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace annulus {

/// A decimal number with a point, and nothing else. Fortran's exponents (1D3, 1.5-100) count.
std::optional<double> parse_decimal(std::string_view text);

/// Reads the numbers of one file, which may use decimal commas. Errors are InputError.
class NumberReader {
 public:
  explicit NumberReader(std::string source) : source_(std::move(source)) {}

  /// The number must be finite.
  double read(std::string_view text, std::size_t line);
  /// Refuses a file whose commas or points could be thousands separators.
  void finish() const;

  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;

 private:
  struct Occurrence {
    std::size_t line = 0;
    std::string text;
  };

  std::string source_;
  Occurrence point_, comma_;
  bool is_comma_certain_ = false;
};

}  // namespace annulus
