#include "study/reading.hpp"

#include <algorithm>
#include <array>

#include "annulus/nodes.hpp"
#include "study/exact_error.hpp"

namespace annulus::verify {
namespace {

std::array<int, 6> wall_rings(const Grid& grid) {
  return {0, 1, 2, grid.n - 2, grid.n - 1, grid.n};
}

Grid near_walls(const Grid& grid) {
  Grid rings = grid;
  rings.n = 5;
  for (const auto values : {&Grid::radius, &Grid::inner_distance, &Grid::outer_distance}) {
    (rings.*values).clear();
    for (const int i : wall_rings(grid)) (rings.*values).push_back((grid.*values)[i]);
  }
  rings.width = {grid.width[0], grid.width[1], rings.radius[3] - rings.radius[2],
                 grid.width[grid.n - 2], grid.width[grid.n - 1]};
  return rings;
}

}  // namespace

Reading read_field(const Field& field, const std::vector<Point>& points) {
  Reading reading{{near_walls(field.grid), {}}, {}, field.min(), field.max()};
  for (int j = 0; j < field.grid.m; ++j) {
    for (const int i : wall_rings(field.grid)) reading.walls.values.push_back(field(i, j));
  }
  for (const Point& point : points) reading.values.push_back(field.at(point));
  return reading;
}

OutsideReading read_outside(outside::Runner& runner, const Problem& problem, int n,
                            const std::vector<Point>& points, int threads) {
  const Grid rings = near_walls(make_grid(problem, built_in_mesh("shishkin"), n, 256));
  std::vector<Point> asked = points;
  for_each_node(rings, [&](int i, int j, std::size_t /*k*/) { asked.push_back(rings.ray(j)[i]); });
  const outside::Answer& answer = runner.solve(problem, n, threads, asked);
  const auto middle = answer.extra.begin() + std::ssize(points);
  return {{{rings, {middle, answer.extra.end()}},
           {answer.extra.begin(), middle},
           answer.field.min(),
           answer.field.max()},
          answer};
}

Field walls_of(const Function& function, const Problem& problem, int m) {
  // The estimate follows the layers, whatever mesh the case states.
  Problem estimated = problem;
  estimated.layers.reset();
  estimated.widths = {};
  return nodal_values(function,
                      near_walls(make_grid(estimated, built_in_mesh("shishkin"), 1 << 18, m)));
}

}  // namespace annulus::verify
