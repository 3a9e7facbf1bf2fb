#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "annulus/error.hpp"
#include "annulus/nodes.hpp"
#include "annulus/problem.hpp"
#include "numbers/numeric.hpp"
#include "problem/data.hpp"
#include "problem/layer_thickness.hpp"

namespace annulus {
namespace {

/// Below this fraction of their largest, data raise no layer that any mesh could tell from none.
constexpr double negligible_data = 1e-8;

/// The data's distance from those of the solution u = background_value, where it is not negligible.
std::vector<bool> nodes_with_data(const Problem& problem, const Grid& grid) {
  const double background = background_value(problem);
  std::vector<double> data(grid.size());
  std::vector<double> b(grid.radius.size());
  std::array<double, 2> largest{};  // of f, and on the circles
  for (int j = 0; j < grid.m; ++j) {
    const std::span line = std::span(data).subspan(grid.index(0, j), b.size());
    sample_rhs(problem, grid.ray(j), line);
    problem.b(grid.ray(j), b);
    for (int i = 0; i <= grid.n; ++i) {
      const bool is_wall = i == 0 || i == grid.n;
      const double level = is_wall ? background : b[i] * background;
      line[i] = std::abs(line[i] - level) - 8 * unit_roundoff * std::abs(level);
      largest.at(is_wall ? 1 : 0) = std::max(largest.at(is_wall ? 1 : 0), line[i]);
    }
  }
  std::vector<bool> has_data(grid.size());
  for_each_node(grid, [&](int i, int /*j*/, std::size_t k) {
    has_data[k] = data[k] > negligible_data * largest.at(i == 0 || i == grid.n ? 1 : 0);
  });
  return has_data;
}

/// For the circle of nodes i, whose layer lies within `reach` of the x axis.
double estimate(const Problem& problem, const Grid& grid, int i, double reach) {
  // The paper needs delta < R/2. The lower bound keeps the constant finite, at 6.4/alpha, for
  // data that reach the characteristic points.
  const double radius = grid.radius[i];
  const double delta = std::clamp(radius - reach, radius / 20, radius / 2);
  double alpha = infinity;
  for (int j = 0; j < grid.m; ++j) {
    const bool is_outflow = i == 0 ? grid.cos[j] < 0 : grid.cos[j] > 0;
    if (!is_outflow || std::abs(grid.sin[j]) > (1 - delta / radius) * (1 + 1e-12))
      continue;  // rounding
    alpha = std::min(alpha, SampledFlow(problem, grid.ray(j).part(i, 1)).speed(0));
  }
  return layer_constant(radius, alpha, delta);
}

}  // namespace

double background_value(const Problem& problem) {
  const double width = problem.outer_radius - problem.inner_radius;
  const double zero = 0;
  double mean = 0;
  for (const double sin : {1, -1}) {
    double value = 0;
    sample(problem.outer, "outer", Sign::any,
           {two_pi * (2 - sin) / 4, 0, sin, {&problem.outer_radius, 1}, {&width, 1}, {&zero, 1}},
           {&value, 1});
    mean += value / 2;
  }
  return mean;
}

double layer_constant(double radius, double alpha, double delta) {
  if (!(alpha > 0 && delta > 0 && delta <= radius)) {
    throw InputError(
        fmt::format("alpha > 0 and 0 < delta <= R must hold, but alpha = {}, delta = {} and R = {}",
                    alpha, delta, radius));
  }
  return 2 * radius / (alpha * std::sqrt(delta * (2 * radius - delta)));
}

LayerConstants layer_constants(const Problem& problem) {
  if (problem.layers) return *problem.layers;
  if (problem.velocity && least_convection(problem) == 0) {
    // A region of 2 ln N thicknesses leaves N^-2 of its layer, as the paper's does.
    return {2 * layer_thickness(problem, true) / problem.eps,
            2 * layer_thickness(problem, false) / problem.eps};
  }
  const Grid grid = survey_grid(problem);
  const std::vector<bool> has_data = nodes_with_data(problem, grid);

  // The flow runs along x, so a layer forms only at heights |y| at which there are data.
  double inner_reach = 0;
  double outer_reach = 0;
  for_each_node(grid, [&](int i, int j, std::size_t k) {
    if (!has_data[k]) return;
    const double height = std::abs(grid.radius[i] * grid.sin[j]);
    outer_reach = std::max(outer_reach, height);
    if (height <= problem.inner_radius) inner_reach = std::max(inner_reach, height);
  });
  return {estimate(problem, grid, 0, inner_reach), estimate(problem, grid, grid.n, outer_reach)};
}

LayerConstants layer_constants(const Problem& problem, int n) {
  const auto& [inner, outer] = problem.widths;
  LayerConstants constants = inner && outer ? LayerConstants{} : layer_constants(problem);
  const auto giving = [&](const LayerWidths::Rule& rule, const char* name) {
    const double width = rule(problem.eps, n);
    const double constant = width / (problem.eps * std::log(n));
    if (constant > 0 && constant < infinity) return constant;
    throw DataError(fmt::format(
        "the {} layer width must be a positive number, but is {:.6g} for N = {}", name, width, n));
  };
  if (inner) constants.inner = giving(inner, "inner");
  if (outer) constants.outer = giving(outer, "outer");
  return constants;
}

}  // namespace annulus
