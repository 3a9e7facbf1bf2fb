#pragma once

#include <string>
#include <vector>

#include "audit/compare.hpp"

namespace annulus::verify::regression {

/// What NEW no longer shows that OLD did, or fails to show at all. The stages must be compared
/// already.
std::vector<std::string> find_breaks(const Comparison& comparison);

}  // namespace annulus::verify::regression
