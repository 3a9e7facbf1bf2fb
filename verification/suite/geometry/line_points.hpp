#pragma once

#include <array>
#include <vector>

#include "annulus/mesh.hpp"

namespace annulus::verify {

struct LinePoints {
  std::vector<Point> points;
  std::vector<double> distance;  ///< of each from the start of the line
};

/// The points of a straight line that lie in the annulus, in order: `cells` + 1 evenly spaced ones,
/// and those on the rings of the grid, which resolve the layers.
LinePoints line_points(const Grid& grid, std::array<double, 2> from, std::array<double, 2> to,
                       int cells);

}  // namespace annulus::verify
