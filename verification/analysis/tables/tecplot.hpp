#pragma once

#include "tables/text_table.hpp"

namespace annulus::verify::analysis {

/// One table for each zone of a Tecplot text file. None if the text has no VARIABLES line.
/// Throws InputError.
std::vector<TextTable> tecplot_zones(std::string_view text, const std::string& source);

}  // namespace annulus::verify::analysis
