#include "study/case_traits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "numbers/numeric.hpp"

namespace annulus::verify {
namespace {

const Problem& typical_problem(Harness& harness) {
  return harness.problem(harness.allowed({0x1p-10}).front());
}

double value_at(const Function& function, const Problem& problem, double r, double theta) {
  const double inner = r - problem.inner_radius;
  const double outer = problem.outer_radius - r;
  theta -= two_pi * std::floor(theta / two_pi);
  double value = 0;
  function({theta, std::cos(theta), std::sin(theta), {&r, 1}, {&inner, 1}, {&outer, 1}},
           {&value, 1});
  return value;
}

double largest_on_circles(const Function& function, const Problem& problem,
                          const std::vector<double>& radii) {
  double largest = 0;
  for (std::size_t i = 0; i < radii.size(); i += 4) {
    for (int j = 0; j < 128; ++j)
      largest =
          std::max(largest, std::abs(value_at(function, problem, radii[i], two_pi * j / 128)));
  }
  return largest;
}

/// Bisects the steepest of 512 arcs. A jump keeps its height, and anything else loses it.
std::optional<double> jump_angle(const Function& g, const Problem& problem, double r) {
  constexpr int arcs = 512;
  const auto rise = [&](double start, double length) {
    return std::abs(value_at(g, problem, r, start + length) - value_at(g, problem, r, start));
  };
  double length = two_pi / arcs;
  double start = 0;
  double height = 0;
  double scale = 0;
  for (int k = 0; k < arcs; ++k) {
    scale = std::max(scale, std::abs(value_at(g, problem, r, length * k)));
    if (const double here = rise(length * (k - 0.37), length); here > height) {
      height = here;
      start = length * (k - 0.37);
    }
  }
  for (int k = 0; k < 24; ++k) {
    length /= 2;
    if (rise(start + length, length) > rise(start, length)) start += length;
  }
  if (rise(start, length) > std::max(height / 4, 1e-9 * scale)) return std::max(start, 0.0);
  return std::nullopt;
}

/// The largest step at a wall, from the value there to the straight line through two points
/// beyond the layer.
double layer_height(const Field& field) {
  const double width = field.grid.inner_distance.back();
  double height = 0;
  for (const double theta : field.grid.theta) {
    for (const bool inner : {true, false}) {
      const auto at = [&](double depth) {
        return field.at(
            Point{0, 0, 0, theta, inner ? depth : width - depth, inner ? width - depth : depth});
      };
      height = worse(height, std::abs(at(0) - 2 * at(width / 256) + at(width / 128)));
    }
  }
  return height;
}

}  // namespace

std::optional<std::string> boundary_jump(Harness& harness) {
  const Problem& problem = typical_problem(harness);
  for (const bool inner : {true, false}) {
    if (const auto theta = jump_angle(inner ? problem.inner : problem.outer, problem,
                                      inner ? problem.inner_radius : problem.outer_radius)) {
      return fmt::format("the {} boundary data jump at theta = {:.4f}", inner ? "inner" : "outer",
                         *theta);
    }
  }
  return std::nullopt;
}

CharacteristicData characteristic_data(Harness& harness) {
  const Problem& problem = typical_problem(harness);
  const double r1 = problem.inner_radius;
  const double r2 = problem.outer_radius;
  CharacteristicData largest;
  const auto inspect = [&](const Function& function, const char* name, double first, double last) {
    std::vector<double> radii{first};
    for (int k = 1; k <= 256 && last > first; ++k)
      radii.push_back(std::lerp(first, last, k / 256.0));
    const double scale = largest_on_circles(function, problem, radii);
    const double delta = std::min(r1, r2 - r1) / 200;
    for (const double y : {r1 - delta, r1, r1 + delta, r2 - delta, r2}) {
      for (const double r : radii) {
        if (y > r) continue;
        const double angle = std::asin(y / r);
        for (const double theta : {angle, -angle, two_pi / 2 - angle, two_pi / 2 + angle}) {
          const double value = value_at(function, problem, r, theta);
          const double size = relative(std::abs(value), std::max(scale, std::abs(value)));
          if (!(size > largest.size)) continue;
          largest = {size, fmt::format("{} is {:.3g} at (x, y) = ({:.3g}, {:.3g})", name, value,
                                       r * std::cos(theta), r * std::sin(theta))};
        }
      }
    }
  };
  inspect(problem.f, "f", r1, r2);
  inspect(problem.inner, "the inner boundary value", r1, r1);
  inspect(problem.outer, "the outer boundary value", r2, r2);
  return largest;
}

std::optional<std::string> broken_assumption(Harness& harness) {
  if (const auto jump = boundary_jump(harness))
    return *jump + ", but the paper assumes smooth data";
  const CharacteristicData data = characteristic_data(harness);
  if (data.size <= CharacteristicData::negligible) return std::nullopt;
  return data.place +
         ", but the paper assumes that the data vanish near the characteristic points, "
         "on |y| = R1 and |y| = R2";
}

double diffusive_eps(Harness& harness) {
  const Problem& problem = typical_problem(harness);
  const double eps = harness.alpha(problem.eps) * (problem.outer_radius - problem.inner_radius) / 4;
  return harness.allowed({std::exp2(std::max(0.0, std::ceil(std::log2(eps))))}).front();
}

bool has_layers(Harness& harness) {
  const auto coarse = harness.solution(tiny_eps, 1024, 62);
  const double height = layer_height(harness.solution(tiny_eps, 1024, 250)->field);
  // Four times the angles leave a quarter of a false layer. Below 1e-3, curvature could pass for
  // one.
  return !(height < layer_height(coarse->field) / 2 || height <= 1e-3 * coarse->field.max_abs());
}

}  // namespace annulus::verify
