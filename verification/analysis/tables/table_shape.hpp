// Brings the shapes in which tables are printed to one: a row for each grid, with all its labels.
#pragma once

#include <cstddef>

#include "tables/text_table.hpp"

namespace annulus::verify::analysis {

/// Turns a table that has its sizes along the header and a name at the start of each row.
void turn_upright(TextTable& table);

/// The cells of `column`, with a label that stands once for a run of grids on each of its rows. It
/// may stand on the first of them, or on any other.
Cells spread_labels(const TextTable& table, std::size_t column, std::size_t size_column);

}  // namespace annulus::verify::analysis
