#include "cases/boundary_range.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "numbers/numeric.hpp"

namespace annulus::verify {
namespace {

double data_at(const Problem& problem, bool is_inner, const Ray& ray) {
  double value = 0;
  (is_inner ? problem.inner : problem.outer)(ray.part(is_inner ? 0 : ray.size() - 1, 1),
                                             {&value, 1});
  return value;
}

/// Closes in on the best of many samples, to 1e-12 of a radian.
double highest(const auto& height) {
  int count = 1024;
  double step = two_pi / (2 * count);
  double best = 0;
  double top = -infinity;
  while (step > 1e-12) {
    const double centre = best;
    for (int k = -count; k <= count; ++k) {
      const double value = height(centre + k * step);
      if (value > top) std::tie(top, best) = std::pair(value, centre + k * step);
    }
    step /= 8;
    count = 8;
  }
  return top;
}

}  // namespace

Range boundary_range(const Problem& problem, const Grid& grid) {
  Range range{infinity, -infinity};
  for (int j = 0; j < grid.m; ++j) {
    for (const bool is_inner : {true, false}) {
      const double value = data_at(problem, is_inner, grid.ray(j));
      range = {std::min(range.low, value), std::max(range.high, value)};
    }
  }
  return range;
}

Range boundary_range(const Problem& problem) {
  const Grid ends = make_grid(problem, built_in_mesh("uniform"), 4, 4);
  const auto extreme = [&](double sign) {
    const auto on_circle = [&](bool is_inner) {
      return highest([&](double angle) {
        Ray ray = ends.ray(0);
        ray.theta = angle - two_pi * std::floor(angle / two_pi);
        ray.cos = std::cos(angle);
        ray.sin = std::sin(angle);
        return sign * data_at(problem, is_inner, ray);
      });
    };
    return sign * std::max(on_circle(true), on_circle(false));
  };
  return {extreme(-1), extreme(1)};
}

}  // namespace annulus::verify
