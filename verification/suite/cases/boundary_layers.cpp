#include "cases/boundary_layers.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "cases/sampling.hpp"

namespace annulus::verify {
namespace {

constexpr int points_on_an_arc = 64;

struct Layers {
  std::vector<BoundaryLayer> found;
  double largest_u = 0;
};

/// Solves a u' + b u = f along the line at height y, by the midpoint rule, which stays off the
/// walls.
double follow_flow(const Problem& problem, double y, double start, double end, double u, int steps,
                   double& largest) {
  const double h = (end - start) / steps;
  const Function a = problem.flow().x;
  for (int k = 0; k < steps && !(problem.f.is_zero() && problem.b.is_zero()); ++k) {
    const double x = start + (k + 0.5) * h;
    const auto here = [&](const Function& function) {
      return function.is_zero() ? 0
                                : value_at(function, problem, std::hypot(x, y), std::atan2(y, x));
    };
    const double time = h / here(a);
    const double decay = here(problem.b) * time;
    u = u * std::exp(-decay) +
        here(problem.f) * time * (decay > 0 ? -std::expm1(-decay) / decay : 1);
    largest = std::max(largest, std::abs(u));
  }
  return u;
}

/// The layer where the line at height y leaves through one wall.
void add_outflow(const Problem& problem, bool is_inner, double y, Layers& layers) {
  const double r1 = problem.inner_radius;
  const double r2 = problem.outer_radius;
  const auto half_chord = [y](double r) { return std::sqrt((r - y) * (r + y)); };
  const bool is_wake = !is_inner && std::abs(y) < r1;
  const double start = is_wake ? half_chord(r1) : -half_chord(r2);
  const double end = is_inner ? -half_chord(r1) : half_chord(r2);
  const double theta = std::atan2(y, end);
  const double entering = value_near_wall(is_wake ? problem.inner : problem.outer, problem, is_wake,
                                          0, std::atan2(y, start));
  const double wall =
      value_near_wall(is_inner ? problem.inner : problem.outer, problem, is_inner, 0, theta);
  layers.largest_u = std::max({layers.largest_u, std::abs(entering), std::abs(wall)});
  const double rough = follow_flow(problem, y, start, end, entering, 96, layers.largest_u);
  const double arriving = follow_flow(problem, y, start, end, entering, 192, layers.largest_u);
  layers.found.push_back(
      {is_inner, theta, std::abs(wall - arriving) - std::abs(arriving - rough),
       value_near_wall(problem.flow().x, problem, is_inner, 0, theta) * std::abs(std::cos(theta))});
}

/// eps over this is about the thickness of a layer there. It is not positive where there can be
/// none.
double wall_speed(const Problem& problem, bool is_along_x, bool is_inner, double theta) {
  const auto [vx, vy] = problem.flow();
  const double x = value_near_wall(vx, problem, is_inner, 0, theta);
  if (is_along_x) return x;
  const double y = value_near_wall(vy, problem, is_inner, 0, theta);
  const double leaving = (is_inner ? -1 : 1) * (x * std::cos(theta) + y * std::sin(theta));
  return leaving > 1e-3 * std::hypot(x, y) ? leaving
                                           : 0;  // past that, the flow runs along the wall
}

/// The distance of u from the straight line through two points beyond the layer.
void add_exact(const Problem& problem, const Function& exact, bool is_along_x, bool is_inner,
               double theta, Layers& layers) {
  const double speed = wall_speed(problem, is_along_x, is_inner, theta);
  if (!(speed > 0)) return;
  const auto u = [&](double depth) {
    return value_near_wall(exact, problem, is_inner, depth, theta);
  };
  const double width = problem.outer_radius - problem.inner_radius;
  const double thickness = problem.eps / speed;
  const double beyond = std::min(std::sqrt(thickness * width), width) / 4;
  const auto height = [&](double depth) {
    return std::abs(u(depth) - std::lerp(u(beyond), u(2 * beyond), depth / beyond - 1));
  };
  const double within = 4 * thickness;
  // What has not halved by then is a layer of another kind, which no constant would cure.
  if (height(beyond / 16) < height(0) / 2)
    layers.found.push_back(
        {is_inner, theta, height(0), std::log(height(0) / height(within)) * problem.eps / within});
  layers.largest_u = std::max({layers.largest_u, std::abs(u(0)), std::abs(u(width / 3))});
}

}  // namespace

std::vector<BoundaryLayer> find_boundary_layers(const Problem& problem, const Function* exact,
                                                double noise) {
  Layers layers;
  const bool is_along_x = least_convection(problem) > 0;
  for (int k = 0; k < points_on_an_arc; ++k) {
    const double angle = two_pi / 2 * ((k + 0.5) / points_on_an_arc - 0.5);
    for (const bool is_inner : {true, false}) {
      if (exact != nullptr) {
        for (const double theta : {angle, angle + two_pi / 2})
          add_exact(problem, *exact, is_along_x, is_inner, theta, layers);
      } else {
        add_outflow(problem, is_inner, problem.inner_radius * std::sin(angle), layers);
      }
    }
    if (exact == nullptr)
      add_outflow(problem, false, problem.outer_radius * std::sin(angle), layers);
  }

  std::array<double, 2> highest{};
  for (const BoundaryLayer& layer : layers.found) {
    double& own = highest.at(layer.is_inner ? 0 : 1);
    own = std::max(own, layer.height);
  }
  std::vector<BoundaryLayer> kept;
  for (BoundaryLayer layer : layers.found) {
    const double own = highest.at(layer.is_inner ? 0 : 1);
    layer.height /= own;
    // Below 1e-4 of u, the curvature of a smooth solution could pass for a layer.
    if (own > 1e-4 * layers.largest_u + 4 * noise && layer.height >= 0.01) kept.push_back(layer);
  }
  return kept;
}

}  // namespace annulus::verify
