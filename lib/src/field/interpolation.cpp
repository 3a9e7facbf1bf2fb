#include "annulus/interpolation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "annulus/error.hpp"
#include "numbers/numeric.hpp"

namespace annulus {

Bracket locate_radius(const Grid& grid, double inner_distance, double outer_distance) {
  // Only the distance to the nearer wall has the digits to tell a layer's cells apart.
  const bool near_inner = inner_distance <= outer_distance;
  const auto& nodes = near_inner ? grid.inner_distance : grid.outer_distance;
  const auto next = near_inner ? std::ranges::upper_bound(nodes, inner_distance)
                               : std::ranges::lower_bound(nodes, outer_distance, std::greater{});
  const int upper = std::clamp(static_cast<int>(next - nodes.begin()), 1, grid.n);
  const double width = grid.width[upper - 1];
  return {upper - 1, upper,
          near_inner ? (inner_distance - nodes[upper - 1]) / width
                     : 1 - (outer_distance - nodes[upper]) / width};
}

Bracket locate_angle(const Grid& grid, double theta) {
  const double turns = theta / two_pi;
  const double steps = (turns - std::floor(turns)) * grid.m;
  const int lower = steps < grid.m ? static_cast<int>(steps) : grid.m - 1;
  return {lower, grid.after(lower), steps - lower};
}

Point to_point(double x, double y, double inner_radius, double outer_radius) {
  const double r = std::hypot(x, y);
  // Lets in points of the circles that were printed with 15 digits.
  constexpr double slack = 1e-14;
  if (!(r >= inner_radius * (1 - slack) && r <= outer_radius * (1 + slack))) {
    throw InputError(fmt::format(
        "the point ({}, {}) is outside the annulus: r = {}, but {} <= r <= {} must hold", x, y, r,
        inner_radius, outer_radius));
  }
  // Within rounding of a wall is on it; otherwise the last bit would decide which side of a
  // thin layer the point lies on.
  const auto distance = [&](double gap) { return gap < 4 * unit_roundoff * r ? 0 : gap; };
  const double theta = std::atan2(y, x);
  return {x,
          y,
          r,
          theta < 0 ? theta + two_pi : theta,
          distance(r - inner_radius),
          distance(outer_radius - r)};
}

}  // namespace annulus
