#include "cases/case_profile.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "annulus/error.hpp"
#include "annulus/formula.hpp"
#include "cases/flow_scales.hpp"
#include "numbers/numeric.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

/// function - level * weight.
Function lowered(const Problem& problem, const Function& function, double level,
                 const Function& weight = 1.0) {
  if (level == 0 || weight.is_zero()) return function;
  Function result = [=](const Ray& ray, std::span<double> values) {
    std::vector<double> weights(ray.size());
    function(ray, values);
    weight(ray, weights);
    for (std::size_t k = 0; k < ray.size(); ++k) values[k] -= level * weights[k];
  };
  result.origin = function.origin;
  if (function.formula && weight.formula) {
    result.formula = formula_function("u - level * weight", problem,
                                      {{"u", function}, {"level", level}, {"weight", weight}})
                         .formula;
  }
  return result;
}

auto blaming_the_data(const auto& step) {
  try {
    return step();
  } catch (const InputError& error) {
    throw DataError(error.what());
  }
}

}  // namespace

const CaseProfile::AtEps& CaseProfile::at(double eps) {
  return problems_.get(eps, [&] {
    return blaming_the_data([&] {
      Problem problem = subject_.problem(eps);
      problem.layers = layer_constants(problem);
      const double level = background_ == Background::removed ? background_value(problem) : 0;
      problem.f = lowered(problem, problem.f, level, problem.b);
      problem.inner = lowered(problem, problem.inner, level);
      problem.outer = lowered(problem, problem.outer, level);
      return AtEps{problem, level};
    });
  });
}

Function CaseProfile::exact(double eps) {
  const Function u =
      lowered(problem(eps), blaming_the_data([&] { return subject_.exact(eps); }), at(eps).removed);
  return [u, eps](const Ray& ray, std::span<double> values) {
    u(ray, values);
    for (std::size_t k = 0; k < ray.size(); ++k) {
      if (std::isfinite(values[k])) continue;
      throw DataError(fmt::format("{} is not finite at (x, y) = ({:.6g}, {:.6g}), for eps = {}",
                                  u.origin.empty() ? "the exact solution" : u.origin, ray[k].x,
                                  ray[k].y, eps_label(eps)));
    }
  };
}

double CaseProfile::rounding(double eps) { return 32 * unit_roundoff * std::abs(at(eps).removed); }

double CaseProfile::alpha(double eps) {
  return alphas_.get(eps, [&] { return layer_speed(problem(eps)); });
}

bool CaseProfile::flows_along_x() {
  return is_along_x_.get([&] { return least_convection(problem(typical_eps())) > 0; });
}

double CaseProfile::least_eps() {
  return least_eps_.get([&] {
    if (flows_along_x()) return subject_.smallest_eps;
    return std::max(subject_.smallest_eps,
                    eps_at(1 / largest_posable_peclet(problem(typical_eps()))));
  });
}

double CaseProfile::eps_at(double fraction) {
  return fraction * unit_.get([&] {
    return blaming_the_data([&] {
      const Problem any = subject_.problem(std::max(0x1p-10, subject_.smallest_eps));
      least_convection(any);  // refuses an a that is not positive
      return speed_unit(any) * (any.outer_radius - any.inner_radius);
    });
  });
}

double CaseProfile::typical_eps() { return std::max(eps_at(0x1p-12), subject_.smallest_eps); }

const Assumptions& CaseProfile::assumptions() {
  return assumptions_.get(
      [&] { return inspect_data(problem(typical_eps()), rounding(typical_eps())); });
}

const std::vector<BoundaryLayer>& CaseProfile::layers() {
  return layers_.get([&] {
    if (least_eps() > eps_at(0x1p-18) || !(subject_.exact || flows_along_x()))
      return std::vector<BoundaryLayer>{};
    const double eps = std::max(eps_at(0x1p-26), least_eps());
    const Function u = subject_.exact ? exact(eps) : Function{};
    return find_boundary_layers(problem(eps), subject_.exact ? &u : nullptr, rounding(eps));
  });
}

}  // namespace annulus::verify
