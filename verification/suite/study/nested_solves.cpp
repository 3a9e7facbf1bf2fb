#include "study/nested_solves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "annulus/error.hpp"
#include "cases/flow_scales.hpp"
#include "numbers/numeric.hpp"
#include "study/harness.hpp"

namespace annulus::verify {
namespace {

/// From the first node of a cell of the coarsest grid: its own nodes, and one in each cell beside
/// it.
constexpr std::array offsets{-3, 0, 1, 2, 4, 7};
constexpr std::size_t neighbours = offsets.size() * offsets.size();

Grid every_second_node(const Grid& fine) {
  Grid grid{.n = fine.n / 2,
            .m = fine.m / 2,
            .width = {},
            .radius = {},
            .inner_distance = {},
            .outer_distance = {},
            .theta = {},
            .cos = {},
            .sin = {},
            .angle_step = 2 * fine.angle_step};
  for (const auto values : {&Grid::radius, &Grid::inner_distance, &Grid::outer_distance,
                            &Grid::theta, &Grid::cos, &Grid::sin}) {
    for (std::size_t k = 0; k < (fine.*values).size(); k += 2)
      (grid.*values).push_back((fine.*values)[k]);
  }
  for (int i = 0; i < fine.n; i += 2) grid.width.push_back(fine.width[i] + fine.width[i + 1]);
  return grid;
}

}  // namespace

void require_three_grids(int n, int m) {
  if (n % 16 == 0 && m % 4 == 0 && m >= 16) return;
  throw InputError(
      fmt::format("to extrapolate, N must be a multiple of 16, and M one of 4 and at least 16; "
                  "they are {} and {}",
                  n, m));
}

std::vector<Point> with_neighbours(const Pipeline& pipeline, const Problem& problem, int n, int m,
                                   const std::vector<Point>& points) {
  const Grid grid = pipeline.outside ? make_grid(problem, built_in_mesh("shishkin"), n, m)
                                     : pipeline.grid(problem, n, m);
  std::vector<Point> all = points;
  for (const Point& point : points) {
    const int i = locate_radius(grid, point.inner_distance, point.outer_distance).lower / 4 * 4;
    const int j = locate_angle(grid, point.theta).lower / 4 * 4;
    for (const int dj : offsets) {
      for (const int di : offsets)
        all.push_back(grid.ray((j + dj + m) % m)[std::clamp(i + di, 0, n)]);
    }
  }
  return all;
}

NestedSolves::NestedSolves(const Pipeline& pipeline, const Problem& problem, int n, int m,
                           const std::vector<Point>& points, const Field* finest)
    : readings_{},
      points_(points),
      n_(n),
      may_be_asymptotic_(std::min(n, m) >= 128),  // with fewer, orders match by chance
      thickness_(layer_thicknesses(problem)),
      order_(pipeline.method.claims.order),
      accuracy_(accuracy_of(pipeline.method)) {
  require_three_grids(n, m);
  const std::vector<Point> all = with_neighbours(pipeline, problem, n, m, points);
  if (pipeline.outside) {
    for (int k = 0; k < 3; ++k)
      readings_.at(k) = read_outside(*pipeline.outside, problem, n >> k, all).reading;
    return;
  }
  Grid grid = pipeline.grid(problem, n, m);
  for (int k = 0; k < 3; ++k, grid = every_second_node(grid)) {
    if (k == 0 && finest != nullptr) {
      readings_[0] = read_field(*finest, all);
      continue;
    }
    const System system =
        pipeline.assemble(problem, grid, pipeline.method.stencil, pipeline.method.solver.threads);
    readings_.at(k) = read_field(pipeline.solved(system, problem.eps).field, all);
  }
}

double NestedSolves::noise() const {
  return accuracy_ * std::max(-readings_[0].min, readings_[0].max);
}

double NestedSolves::cell_at(Wall wall) const {
  const std::vector<double>& widths = readings_[0].walls.grid.width;
  return wall == Wall::inner ? widths.front() : widths.back();
}

bool NestedSolves::hides_layer(Wall wall) const {
  return cell_at(wall) > thickness_.at(wall == Wall::inner ? 0 : 1);
}

analysis::Estimate NestedSolves::flux(Wall wall) const {
  const Grid& grid = readings_[0].walls.grid;
  const bool is_inner = wall == Wall::inner;
  const double length = two_pi * (is_inner ? grid.radius.front() : grid.radius.back());
  analysis::OnThreeGrids data{
      {}, {}, noise() * length / cell_at(wall), infinity, may_be_asymptotic_};
  std::array<std::vector<double>, 3> derivatives;
  for (int k = 0; k < 3; ++k) {
    data.values.at(k) = annulus::flux(readings_.at(k).walls, wall);
    derivatives.at(k) = normal_derivative(readings_.at(k).walls, wall);
  }
  // The errors of two parts of the circle may cancel in the step, but not in the limit.
  for (int k = 0; k < 2; ++k) {
    const std::vector<double>& fine = derivatives.at(k);
    const std::vector<double>& coarse = derivatives.at(k + 1);
    double sum = 0;
    for (std::size_t j = 0; j < coarse.size(); ++j)
      sum += std::abs(fine[j * fine.size() / coarse.size()] - coarse[j]);
    data.step_bounds.at(k) = std::max(std::abs(data.values.at(k) - data.values.at(k + 1)),
                                      sum * length / static_cast<double>(coarse.size()));
  }
  analysis::Estimate estimate = estimate_limit(data, order_);
  if (hides_layer(wall)) estimate = {estimate.value, infinity, estimate.order, false};
  return estimate;
}

analysis::Estimate NestedSolves::value(std::size_t point) const {
  const auto at = [&](int grid, std::size_t k) { return readings_.at(grid).values[k]; };
  const double range = readings_[0].max - readings_[0].min;
  // The grids share their layer regions, which leave N^-2 of a layer outside.
  analysis::OnThreeGrids data{{at(0, point), at(1, point), at(2, point)},
                              {},
                              noise(),
                              range,
                              may_be_asymptotic_,
                              range / n_ / n_};
  const std::size_t first = points_.size() + neighbours * point;
  for (int grid = 0; grid < 2; ++grid) {
    double& bound = data.step_bounds.at(grid);
    bound = std::abs(at(grid, point) - at(grid + 1, point));
    for (std::size_t k = first; k < first + neighbours; ++k)
      bound = std::max(bound, std::abs(at(grid, k) - at(grid + 1, k)));
  }
  // Such a step belongs to a front that the grids smear, whose orders match only by chance.
  if (data.step_bounds[1] > range / 16) data.may_be_asymptotic = false;
  const analysis::Estimate estimate = estimate_limit(data, order_);
  const auto is_hidden = [&](Wall wall, double depth) {
    return hides_layer(wall) && depth > 0 && depth < 4 * cell_at(wall);
  };
  const auto rise = [&](int grid) {
    const auto [low, high] =
        std::ranges::minmax(std::span(readings_.at(grid).values).subspan(first, neighbours));
    return high - low;
  };
  // A front that still steepens from grid to grid may end up on either side of the point.
  const bool is_front = rise(0) > std::max(1.25 * rise(2), range / 64);
  if ((is_front && !estimate.is_asymptotic) ||
      is_hidden(Wall::inner, points_[point].inner_distance) ||
      is_hidden(Wall::outer, points_[point].outer_distance))
    return {estimate.value, std::max(range, estimate.uncertainty), estimate.order, false};
  return estimate;
}

analysis::Estimate NestedSolves::figure(
    const std::function<double(std::span<const double>)>& of_values) const {
  std::array<double, 3> v{};
  for (int k = 0; k < 3; ++k)
    v.at(k) = of_values(std::span(readings_.at(k).values).first(points_.size()));
  return analysis::estimate_limit({v,
                                   {std::abs(v[0] - v[1]), std::abs(v[1] - v[2])},
                                   accuracy_ * std::abs(v[0]),
                                   infinity,
                                   may_be_asymptotic_},
                                  order_);
}

}  // namespace annulus::verify
