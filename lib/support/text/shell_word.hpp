#pragma once

#include <string>
#include <string_view>

namespace annulus {

/// One word for a POSIX shell.
std::string shell_word(std::string_view text);

}  // namespace annulus
