#include "annulus/field.hpp"

#include "annulus/interpolation.hpp"
#include "numbers/numeric.hpp"

namespace annulus {

double Field::at(double x, double y) const {
  return at(to_point(x, y, grid.radius.front(), grid.radius.back()));
}

double Field::at(const Point& point) const {
  return interpolate(*this, locate_radius(grid, point.inner_distance, point.outer_distance),
                     locate_angle(grid, point.theta));
}

double Field::min() const {
  double largest = -infinity;
  for (const double value : values) largest = worse(largest, -value);
  return -largest;
}

double Field::max() const {
  double largest = -infinity;
  for (const double value : values) largest = worse(largest, value);
  return largest;
}

double Field::max_abs() const { return annulus::max_abs(values); }

}  // namespace annulus
