#include "cases/flow_scales.hpp"

#include <cmath>

#include "annulus/solve.hpp"
#include "cases/sampling.hpp"

namespace annulus::verify {

double speed_unit(const Problem& problem) {
  if (const double speed = largest_speed(problem); speed > 0) return speed;
  const double width = problem.outer_radius - problem.inner_radius;
  const double b = value_at(problem.b, problem, problem.inner_radius + width / 2, 1);
  return b > 0 ? b * width : 1 / width;
}

double layer_speed(const Problem& problem) {
  const double least = least_convection(problem);
  return least > 0 ? least : speed_unit(problem);
}

std::array<double, 2> layer_thicknesses(Problem problem) {
  problem.layers.reset();
  const LayerConstants constants = layer_constants(problem);
  return {constants.inner * problem.eps / 2, constants.outer * problem.eps / 2};
}

double largest_posable_peclet(const Problem& problem) {
  // Near a wall that the flow runs along, vx and vy hold its normal part to half their digits here.
  constexpr int last_exponent = 26;
  // A change of f, or a rounding of the flow, is amplified by the time for which u stays in the
  // annulus. This many crossing times leave the 1e-11 that the tightest check asks for.
  constexpr double longest_stay = 0x1p14;
  const double width = problem.outer_radius - problem.inner_radius;
  const double speed = speed_unit(problem);
  Problem stay = problem;
  stay.inner = stay.outer = 0.0;
  stay.f = speed / width;
  stay.widths = {};
  // Fitting adds the least numerical diffusion, which would shorten the stay.
  const Method control{built_in_mesh("uniform"), built_in_stencil("fitted"), {"multigrid", 1e-3}};
  stay.layers = {1, 1};
  int exponent = 4;
  for (; exponent < last_exponent; exponent += 2) {
    stay.eps = std::ldexp(speed * width, -exponent - 2);
    const Solution time = solve(stay, 64, 62, control);
    if (!time.converged || time.field.max_abs() > longest_stay) break;
  }
  return std::ldexp(1.0, exponent);
}

}  // namespace annulus::verify
