// Which rows of a file belong to one study.
#pragma once

#include <string>
#include <vector>

#include "tables/column_choice.hpp"

namespace annulus::verify::analysis {

struct Block {
  TextTable table;  ///< its title is empty if it is the file's only block
  ColumnChoice columns;
};

/// A file has several blocks if it has several tables or zones, or if its grids repeat after a
/// comment or under another label. Then `choices.group` must name or number one. Throws InputError.
Block choose_block(std::vector<TextTable> tables, const TableChoices& choices,
                   const std::string& source, std::vector<std::string>& notices);

}  // namespace annulus::verify::analysis
