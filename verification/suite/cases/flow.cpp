#include "cases/flow.hpp"

#include <algorithm>
#include <cmath>

#include "annulus/solve.hpp"
#include "geometry/probes.hpp"

namespace annulus::verify {
namespace {

/// A change of f, or a rounding of the flow, is amplified by the time for which u stays in the
/// domain. This many crossing times leave the 1e-11 that the tightest check asks for.
constexpr double longest_stay = 0x1p14;

}  // namespace

Problem without_data(Problem problem) {
  problem.f = problem.inner = problem.outer = 0.0;
  return problem;
}

Vector velocity_at(const Velocity& flow, const Point& point) {
  return {value_at(flow.x, point), flow.y.is_zero() ? 0 : value_at(flow.y, point)};
}

std::vector<Vector> sample_velocity(const Problem& problem) {
  const Domain domain(problem);
  std::vector<double> depths(33);
  for (int k = 0; k <= 32; ++k) depths[k] = domain.width() * k / 32;
  const PointValues vx = values_at(problem.flow().x, domain.points(depths, {}, 128));
  const PointValues vy = values_at(problem.flow().y, vx.points);
  std::vector<Vector> samples(vx.values.size());
  for (std::size_t k = 0; k < samples.size(); ++k) samples[k] = {vx.values[k], vy.values[k]};
  return samples;
}

double speed_unit(const Problem& problem) {
  if (const double speed = largest_speed(problem); speed > 0) return speed;
  const Domain domain(problem);
  const double b = value_at(problem.b, domain.point(Wall::inner, domain.width() / 2, 1));
  return b > 0 ? b * domain.width() : 1 / domain.width();
}

double record_speed(const Problem& problem) {
  const double least = least_convection(problem);
  return least > 0 ? least : speed_unit(problem);
}

Points probes_of(const Problem& problem, bool is_dense) {
  return probes(Domain(problem), problem.eps / record_speed(problem),
                is_dense || least_convection(problem) == 0);
}

LayerConstants layer_thicknesses(Problem problem) {
  problem.layers.reset();
  const LayerConstants constants = layer_constants(problem);
  return {constants.inner * problem.eps / 2, constants.outer * problem.eps / 2};
}

bool makes_headway(const Problem& problem) {
  const std::vector<Vector> samples = sample_velocity(problem);
  Vector heading{0, 0};
  for (const Vector& v : samples)
    heading = {heading.x + v.x / v.length(), heading.y + v.y / v.length()};
  const double least = speed_unit(problem) / longest_stay * heading.length();
  return std::ranges::all_of(samples, [&](const Vector& v) { return v.dot(heading) > least; });
}

PecletLimit peclet_limit(const Problem& problem) {
  if (makes_headway(problem)) return {infinity, ""};
  const double width = Domain(problem).width();
  const double speed = speed_unit(problem);
  Problem stay = without_data(problem);
  stay.f = speed / width;
  stay.widths = {};
  stay.layers = {1, 1};
  // Fitting adds the least numerical diffusion, which would shorten the stay.
  const Method control{built_in_mesh("uniform"), built_in_stencil("fitted"), {"multigrid", 1e-3}};
  // Where a flow runs along a wall, vx and vy hold its normal part to half their digits here.
  constexpr int last_exponent = 26;
  for (int exponent = 4; exponent < last_exponent; exponent += 2) {
    stay.eps = std::ldexp(speed * width, -exponent - 2);
    const Solution time = solve(stay, 64, 62, control);
    if (!time.converged || time.field.max_abs() > longest_stay)
      return {std::ldexp(1.0, exponent), "the flow traps u"};
  }
  return {std::ldexp(1.0, last_exponent), "rounding in the velocity may decide"};
}

}  // namespace annulus::verify
