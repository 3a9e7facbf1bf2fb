#include "text/leading_double.hpp"

#include <cerrno>
#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <string>

#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace annulus {

std::optional<LeadingDouble> leading_double_by_strtod(std::string_view text) {
  // strtod alone would skip blanks and a plus, and read hexadecimal and the locale's decimal mark.
  if (text.find_first_of("-.0123456789iInN") != 0) return std::nullopt;
  static const locale_t plain =
      newlocale(LC_ALL_MASK, "C", nullptr);  // NOLINT(misc-misplaced-const)
  const std::string number(text.substr(0, text.find_first_of("xX")));
  const locale_t callers = uselocale(plain);  // NOLINT(misc-misplaced-const)
  char* end = nullptr;
  errno = 0;
  const double value = std::strtod(number.c_str(), &end);
  const bool is_out_of_range = errno == ERANGE && (value == 0 || std::isinf(value));
  uselocale(callers);
  if (end == number.c_str() || is_out_of_range) return std::nullopt;
  return {{value, static_cast<std::size_t>(end - number.c_str())}};
}

std::optional<LeadingDouble> leading_double(std::string_view text) {
#ifdef __cpp_lib_to_chars
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{}) return std::nullopt;
  return {{value, static_cast<std::size_t>(end - text.data())}};
#else
  return leading_double_by_strtod(text);
#endif
}

}  // namespace annulus
