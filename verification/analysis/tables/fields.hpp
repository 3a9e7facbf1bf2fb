// Cuts one line into cells.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tables/text_table.hpp"

namespace annulus::verify::analysis {

/// A cell between blanks, and the bytes of its line that it covers.
struct Field {
  std::string text;
  std::size_t begin, end;
};

/// Quotes keep a field together, and so do `eps = 1`, `16 x 16` and `0.01 (2.0)`.
std::vector<Field> fields_between_blanks(std::string_view line);

/// Without markup, and without empty cells at the end. `separator` is one of `,;\t|&`, or a space
/// for any run of blanks.
Cells cells_of(std::string_view line, char separator);

/// Whether the line is only dashes and the like.
bool is_rule(std::string_view line);

/// Whether the row is only dots, for rows that were not printed.
bool is_ellipsis(const Cells& cells);

/// The same text with '|' for the bars of a drawn box, and '-' for its other strokes.
std::string with_plain_boxes(std::string_view text);

/// The rows of a line of LaTeX, without its comment, its rules and its environments.
std::vector<std::string> latex_rows(std::string_view line);

}  // namespace annulus::verify::analysis
