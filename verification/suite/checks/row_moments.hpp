// A row applied to a Taylor series gives its moments. The first stands for the velocity and the
// second for the diffusion. That tests every row without a solve.
#pragma once

#include <cmath>

#include "annulus/nodes.hpp"
#include "annulus/system.hpp"
#include "geometry/points.hpp"

namespace annulus::verify {

/// One row along r or along theta, beside the coefficients that it should stand for.
struct AxisRow {
  bool is_radial;
  double weight_behind, weight_ahead, behind, ahead;
  double diffusion, velocity;
  double speed;  ///< the largest that the velocity could be there

  [[nodiscard]] double first_moment() const {
    return weight_behind * behind - weight_ahead * ahead;
  }
  [[nodiscard]] double second_moment() const {
    return (weight_behind * behind * behind + weight_ahead * ahead * ahead) / 2;
  }
};

/// Calls visit(row, i, j) for both axes of each interior node.
void for_each_row(const Problem& problem, const System& system, const auto& visit) {
  const Grid& grid = system.grid;
  const double eps = problem.eps;
  const PointValues vx = values_at(problem.flow().x, nodes_of(grid));
  const PointValues vy = values_at(problem.flow().y, vx.points);
  for_each_interior_node(grid, [&](int i, int j, std::size_t k) {
    const double r = grid.radius[i];
    const double step = grid.angle_step;
    const double speed = std::hypot(vx(i, j), vy(i, j)) + eps / r;
    visit(AxisRow{true, system.inward[k], system.outward[k], grid.width[i - 1], grid.width[i], eps,
                  vx(i, j) * grid.cos[j] + vy(i, j) * grid.sin[j] - eps / r, speed},
          i, j);
    visit(AxisRow{false, system.clockwise[k], system.counterclockwise[k], step, step, eps / (r * r),
                  (vy(i, j) * grid.cos[j] - vx(i, j) * grid.sin[j]) / r, speed / r},
          i, j);
  });
}

}  // namespace annulus::verify
