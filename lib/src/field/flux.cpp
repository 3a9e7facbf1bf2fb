#include "annulus/flux.hpp"

#include <numeric>

#include "numbers/numeric.hpp"

namespace annulus {

std::vector<double> normal_derivative(const Field& field, Wall wall) {
  const Grid& grid = field.grid;
  const bool is_inner = wall == Wall::inner;
  const double first = grid.width[is_inner ? 0 : grid.n - 1];
  const double second = grid.width[is_inner ? 1 : grid.n - 2];
  std::vector<double> derivative(grid.m);
  for (int j = 0; j < grid.m; ++j) {
    const auto u = [&](int step) { return field(is_inner ? step : grid.n - step, j); };
    derivative[j] = slope_at_end(u(0), u(1), u(2), first, second);
  }
  return derivative;
}

double flux(const Field& field, Wall wall) {
  const std::vector<double> derivative = normal_derivative(field, wall);
  const double radius = wall == Wall::inner ? field.grid.radius.front() : field.grid.radius.back();
  return std::accumulate(derivative.begin(), derivative.end(), 0.0) * radius *
         field.grid.angle_step;
}

}  // namespace annulus
