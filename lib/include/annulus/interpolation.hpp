// Finds points in a grid. Studies locate each radius and angle once, and combine them many times.
#pragma once

#include "annulus/field.hpp"

namespace annulus {

/// A position between two neighbouring nodes of one coordinate.
struct Bracket {
  int lower, upper;
  double fraction;  ///< 0 at `lower`, 1 at `upper`

  [[nodiscard]] int nearest() const { return fraction < 0.5 ? lower : upper; }
};

Bracket locate_radius(const Grid& grid, double inner_distance, double outer_distance);
Bracket locate_angle(const Grid& grid, double theta);

/// Throws InputError if (x, y) is outside the annulus by more than rounding.
Point to_point(double x, double y, double inner_radius, double outer_radius);

inline double interpolate(const Field& field, const Bracket& radial, const Bracket& angular) {
  const auto along = [&](int j) {
    return (1 - radial.fraction) * field(radial.lower, j) +
           radial.fraction * field(radial.upper, j);
  };
  return (1 - angular.fraction) * along(angular.lower) + angular.fraction * along(angular.upper);
}

}  // namespace annulus
