#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace annulus {

struct LeadingDouble {
  double value;
  std::size_t length;
};

/// The decimal number that `text` starts with, as std::from_chars reads it. Nothing if there is
/// none, or it is out of the range of a double.
std::optional<LeadingDouble> leading_double(std::string_view text);

/// The same through strtod, for libc++ before release 20, whose from_chars reads no double.
std::optional<LeadingDouble> leading_double_by_strtod(std::string_view text);

}  // namespace annulus
