#pragma once

#include <string>

#include "annulus/verify/verify.hpp"
#include "geometry/points.hpp"

namespace annulus::verify {

/// Such as "inner layer" or "outer transition point".
std::string region_name(int i, int n);

/// The quarter of the annulus: "downstream", "upper side", "upstream" or "lower side".
std::string sector_name(int j, int m);

Location locate_node(const Grid& grid, double eps, int i, int j);

/// A probe, in a solve at resolution n whose mesh is not known. Its `m` is 0.
Location locate_point(const Points& points, double eps, int n, int i, int j);

std::string to_text(const Location& at);

}  // namespace annulus::verify
