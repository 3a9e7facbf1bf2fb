#pragma once

#include "annulus/mesh.hpp"

namespace annulus::verify {

struct Range {
  double low, high;
};

/// The extremes of the boundary data at the grid's angles.
Range boundary_range(const Problem& problem, const Grid& grid);

/// Their extremes anywhere on the two circles, for a solver whose nodes are not known.
Range boundary_range(const Problem& problem);

}  // namespace annulus::verify
