// The flux through the circles. n is the normal that points out of the annulus, so a hot inner
// circle has a positive flux. Multiply by eps for the rate at which u diffuses in.
#pragma once

#include <vector>

#include "annulus/field.hpp"

namespace annulus {

/// One of the two circles.
enum class Wall {
  inner,  ///< r = R1
  outer,  ///< r = R2
};

/// du/dn at each of the M nodes of a circle, from the parabola through the three nearest values on
/// each line. That is of second order, on any mesh that resolves the layer.
std::vector<double> normal_derivative(const Field& field, Wall wall);

/// The integral of normal_derivative over the circle.
double flux(const Field& field, Wall wall);

}  // namespace annulus
