// Lines that name their own numbers, as `h=0.1 error=0.04` and `N: 25 L2 Error: 0.04` do.
#pragma once

#include <optional>

#include "tables/text_table.hpp"

namespace annulus::verify::analysis {

struct NamedValues {
  Cells names, values;
};

/// Nothing unless the line names both a size and a result.
std::optional<NamedValues> named_values(const Cells& cells);

}  // namespace annulus::verify::analysis
