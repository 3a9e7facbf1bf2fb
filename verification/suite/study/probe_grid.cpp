#include "study/probe_grid.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "cases/flow_scales.hpp"

namespace annulus::verify {
namespace {

constexpr double even_cells = 95;

/// `fill` is the number of further distances, which shrink by sqrt(2) from the even spacing.
Grid probes(const Problem& problem, int fill) {
  const double width = problem.outer_radius - problem.inner_radius;
  const double layer = problem.eps / layer_speed(problem);
  std::vector<double> depths{0};
  for (int k = 1; k < even_cells / 2; ++k) depths.push_back(width * k / even_cells);
  for (int k = -12; k <= 12; ++k) depths.push_back(layer * std::exp2(k / 2.0));
  for (int k = 1; k <= fill; ++k) {
    const double depth = width / even_cells * std::exp2(-k / 2.0);
    if (depth > 64 * layer || depth < layer / 64) depths.push_back(depth);
  }
  // An error peaks sharply between two nodes, and mostly within a few layer widths.
  for (int k = -4; k < 8 && fill > 0; ++k) depths.push_back(layer * std::exp2(k / 2.0 + 0.25));
  std::erase_if(depths, [&](double depth) { return depth >= width / 2; });
  std::ranges::sort(depths);
  const auto is_same = [](double a, double b) { return b - a <= 1e-12 * b; };
  depths.erase(std::unique(depths.begin(), depths.end(), is_same), depths.end());

  Grid grid = make_grid(problem, built_in_mesh("uniform"), 4, 2 * 53);
  grid.n = 2 * static_cast<int>(depths.size()) - 1;
  grid.radius = grid.inner_distance = grid.outer_distance = std::vector<double>(grid.n + 1);
  grid.width.assign(grid.n, width - 2 * depths.back());
  for (int i = 0; 2 * i < grid.n; ++i) {
    grid.inner_distance[i] = grid.outer_distance[grid.n - i] = depths[i];
    grid.outer_distance[i] = grid.inner_distance[grid.n - i] = width - depths[i];
    grid.radius[i] = problem.inner_radius + depths[i];
    grid.radius[grid.n - i] = problem.outer_radius - depths[i];
    if (i > 0) grid.width[i - 1] = grid.width[grid.n - i] = depths[i] - depths[i - 1];
  }
  return grid;
}

}  // namespace

Grid probe_grid(const Problem& problem) {
  // Any other flow may have layers of any width between eps and 1.
  return probes(problem, least_convection(problem) > 0 ? 0 : 20);
}

Grid outside_points(const Problem& problem) { return probes(problem, 20); }

}  // namespace annulus::verify
