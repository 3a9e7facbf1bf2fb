#include "text/shell_word.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

#include "files/text_file.hpp"

namespace annulus {

std::string shell_word(std::string_view text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '.' || c == '/' || c == '-' || c == '_';
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  return fmt::format("'{}'", replace_all(text, "'", "'\\''"));
}

}  // namespace annulus
