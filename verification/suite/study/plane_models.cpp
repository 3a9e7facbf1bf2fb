#include "study/plane_models.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "annulus/formula.hpp"
#include "study/exact_error.hpp"
#include "threads/parallel.hpp"

namespace annulus::verify {
namespace {

struct PlaneModel {
  Problem problem;
  Function u;
};

PlaneModel smooth_model(Harness& harness, double eps) {
  Problem problem = harness.problem(eps);
  const Function u = formula_function("sin(2*x/R2 + 1) * cos(2*y/R2 + 0.5)", problem);
  problem.f = formula_function(
      "(8*eps/R2^2 + b) * u + a * 2/R2 * cos(2*x/R2 + 1) * cos(2*y/R2 + 0.5)"
      " - vy * 2/R2 * sin(2*x/R2 + 1) * sin(2*y/R2 + 0.5)",
      problem, {{"u", u}, {"a", problem.flow().x}, {"vy", problem.flow().y}, {"b", problem.b}});
  problem.inner = problem.outer = u;
  return {problem, u};
}

/// As the case `layers`, on this case's annulus and at its least speed.
PlaneModel layer_model(Harness& harness, double eps) {
  const Problem& own = harness.problem(eps);
  const Case model =
      parse_case(fmt::format(R"toml(
    [domain]
    inner_radius = {0:.17e}
    outer_radius = {1:.17e}
    [define]
    speed = {2:.17e}
    c = "abs(cos(theta))"
    [equation]
    a = "speed"
    [exact]
    u = "max(2*c - 1, 0)^4 * exp(-c * speed * if(x > 0, outer_distance, inner_distance) / eps)"
    [mesh]
    inner_constant = "4 / speed"
    outer_constant = "4 / speed"
  )toml",
                             own.inner_radius, own.outer_radius, harness.profile.alpha(eps)),
                 "model");
  return {model.problem(eps), model.exact(eps)};
}

/// The largest error over these eps, on the two finest grids.
ModelErrors model_errors(Harness& harness, const char* name, const std::vector<double>& eps,
                         PlaneModel (*model_at)(Harness&, double)) {
  const int finest = std::min(harness.largest_n(), harness.finest / 2);
  std::vector<ModelErrors::AtSize> all(2 * eps.size());
  parallel_for(all.size(), harness.options().threads, [&](std::size_t k) {
    const bool is_fine = k % 2 == 1;
    const int n = is_fine ? finest : finest / 2;
    const PlaneModel model = model_at(harness, eps[k / 2]);
    const Field field = harness.solve(model.problem, n, n);
    const double error =
        largest_difference(harness.pipeline(), field, nodal_values(model.u, field.grid)).value;
    // max|u| is 1. The solver's accuracy counts in its favour, so an error within it is none.
    all[k] = {n, is_fine ? std::max(error - harness.accuracy(), 0.0) : error + harness.accuracy(),
              harness.profile.eps_at(1) / eps[k / 2]};
  });
  ModelErrors worst{name, all[0], all[1]};
  for (const ModelErrors::AtSize& at : all) {
    ModelErrors::AtSize& held = at.n == finest ? worst.fine : worst.coarse;
    if (at.error > held.error) held = at;
  }
  return worst;
}

}  // namespace

std::vector<ModelErrors> plane_errors_at_fixed_eps(Harness& harness) {
  return {model_errors(harness, "a smooth solution", harness.swept({0x1p-2}), smooth_model)};
}

std::vector<ModelErrors> plane_errors_over_eps(Harness& harness, bool with_layers) {
  return {model_errors(harness, with_layers ? "a layer on each circle" : "a smooth solution",
                       harness.swept({0x1p-6, 0x1p-20}), with_layers ? layer_model : smooth_model)};
}

}  // namespace annulus::verify
