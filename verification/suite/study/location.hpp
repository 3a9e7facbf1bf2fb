#pragma once

#include <string>

#include "annulus/verify/verify.hpp"

namespace annulus::verify {

/// Such as "inner layer" or "outer transition point".
std::string region_name(int i, int n);

/// The quarter of the annulus: "downstream", "upper side", "upstream" or "lower side".
std::string sector_name(int j, int m);

Location locate_node(const Grid& grid, double eps, int i, int j);

/// One of an outside solver's points, in its solve at resolution n. Its `m` is 0.
Location locate_point(const Grid& points, double eps, int n, int i, int j);

std::string to_text(const Location& at);

}  // namespace annulus::verify
