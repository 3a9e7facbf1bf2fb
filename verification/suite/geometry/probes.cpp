#include "geometry/probes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace annulus::verify {

Points probes(const Domain& domain, double thickness, bool is_dense) {
  constexpr double even_cells = 95;
  const double width = domain.width();
  std::vector<double> depths{0};
  for (int k = 1; k < even_cells / 2; ++k) depths.push_back(width * k / even_cells);
  for (int k = -12; k <= 12; ++k) depths.push_back(thickness * std::exp2(k / 2.0));
  for (int k = 1; is_dense && k <= 20; ++k) {
    const double depth = width / even_cells * std::exp2(-k / 2.0);
    if (depth > 64 * thickness || depth < thickness / 64) depths.push_back(depth);
  }
  // An error peaks sharply between two nodes, and mostly within a few layer widths.
  for (int k = -4; is_dense && k < 8; ++k) depths.push_back(thickness * std::exp2(k / 2.0 + 0.25));
  std::erase_if(depths, [&](double depth) { return depth >= width / 2; });
  std::ranges::sort(depths);
  const auto is_same = [](double a, double b) { return b - a <= 1e-12 * b; };
  depths.erase(std::unique(depths.begin(), depths.end(), is_same), depths.end());
  return domain.points(depths, depths, 2 * 53);
}

double WallSlopes::flux(Wall wall) const {
  return std::accumulate(on(wall).begin(), on(wall).end(), 0.0) * rings.radius[ring(wall, 0)] *
         (two_pi / rings.lines());
}

Points wall_rings(const Grid& grid) {
  return nodes_of(grid).part({0, 1, 2, grid.n - 2, grid.n - 1, grid.n});
}

WallSlopes slopes_of(const PointValues& u) {
  WallSlopes slopes{u.points, {}};
  for (const Wall wall : Domain::walls) {
    const double first = slopes.depth(wall, 1);
    for (int j = 0; j < u.points.lines(); ++j) {
      const auto at = [&](int steps) { return u(slopes.ring(wall, steps), j); };
      slopes.du_dn.at(static_cast<std::size_t>(wall))
          .push_back(slope_at_end(at(0), at(1), at(2), first, slopes.depth(wall, 2) - first));
    }
  }
  return slopes;
}

WallSlopes slopes_of(const Function& u, Problem problem, int lines) {
  // The estimate follows the layers, whatever mesh the case states.
  problem.layers.reset();
  problem.widths = {};
  return slopes_of(
      values_at(u, wall_rings(make_grid(problem, built_in_mesh("shishkin"), 1 << 18, lines))));
}

}  // namespace annulus::verify
