// Where only blanks separate columns, a name may have several words, and a cell may be missing.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "tables/fields.hpp"

namespace annulus::verify::analysis {

using PrintedRows = std::vector<std::vector<Field>>;

/// One name for each column of the widest row. Nothing if the header's words cannot be matched with
/// the columns, since a guess would read the wrong one.
std::optional<Cells> printed_names(std::string_view header, const PrintedRows& rows);

/// The rows, with the cells of the short ones under their own columns.
std::vector<Cells> printed_cells(const PrintedRows& rows, const Cells& names);

}  // namespace annulus::verify::analysis
