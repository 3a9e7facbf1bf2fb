#pragma once

#include "geometry/points.hpp"

namespace annulus::verify {

struct Range {
  double low, high;
};

/// The extremes of the boundary data on the lines of these points, or if `anywhere` between them
/// too.
Range boundary_range(const Problem& problem, const Points& points, bool anywhere);

}  // namespace annulus::verify
