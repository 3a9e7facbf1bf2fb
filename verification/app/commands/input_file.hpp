#pragma once

#include <cstddef>
#include <string>

namespace annulus::verify::app {

/// read_text, for a file that gzip may have packed. The limit holds for its contents too.
std::string read_unpacked_text(const std::string& file, std::size_t max_bytes);

}  // namespace annulus::verify::app
