#include <algorithm>
#include <cmath>

#include "annulus/formula.hpp"
#include "cases/boundary_range.hpp"
#include "checks/comparison.hpp"
#include "checks/conditions.hpp"
#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "reference/fifty_digits.hpp"
#include "study/exact_error.hpp"

namespace annulus::verify {
namespace {

Range data_range(const Harness& harness, const Problem& problem, const Field& u) {
  return harness.is_outside() ? boundary_range(problem) : boundary_range(problem, u.grid);
}

/// Observes figure(i, j) between the circles, and on them too where U need not be the data there.
void observe_points(Harness& harness, Evidence& finding, const Sample& sample, const Grid& grid,
                    const auto& figure) {
  Peak peak{-infinity};
  for_each_node(grid, [&](int i, int j, std::size_t /*k*/) {
    if ((i == 0 || i == grid.n) && !harness.is_outside()) return;
    const double value = figure(i, j);
    if (!std::isnan(peak.value) && !(value <= peak.value)) peak = {value, i, j};
  });
  finding.observe(peak.value, harness.locate(grid, sample.eps, sample.n, peak.i, peak.j));
}

void bounds(Harness& harness, Evidence& finding) {
  for (const Sample& sample : small_samples(harness)) {
    Problem own = harness.problem(sample.eps);
    own.f = 0.0;
    Problem steps = own;  // the case's own boundary data may be zero
    steps.inner = formula_function("if(y > 0, 2, 1)", steps);
    steps.outer = formula_function("if(x > 0, 1, 2)", steps);
    for (const Problem& problem : {own, steps}) {
      const Field u = harness.solve(problem, sample.n, sample.m);
      Range range = data_range(harness, problem, u);
      if (!problem.b.is_zero())  // a reaction pulls U towards 0
        range = {std::min(range.low, 0.0), std::max(range.high, 0.0)};
      // Data that are zero give no scale, and an outside solver may leave its accuracy there.
      const double scale = std::max(-range.low, range.high);
      if (scale == 0 && harness.is_outside()) continue;
      observe_points(harness, finding, sample, u.grid, [&](int i, int j) {
        return relative(worse(worse(range.low - u(i, j), u(i, j) - range.high), 0), scale);
      });
    }
  }
}

void inverse(Harness& harness, Evidence& finding) {
  const Size size = harness.is_quick() ? Size{8, 5} : Size{12, 8};
  for (const Sample& sample : samples(swept_eps(harness), {{4, 4}, size})) {
    const System system = operator_system(harness, sample);
    const InverseEntry least = least_inverse_entry(system);
    finding.observe(worse(-least.value, 0), system.grid, sample.eps, least.i, least.j);
  }
}

/// The samples on which the angular second difference of r cos(theta) errs by under alpha/8.
std::vector<Sample> barrier_samples(Harness& harness) {
  std::vector<Sample> sweep = standard_samples(harness);
  std::erase_if(sweep, [&](const Sample& sample) {
    const Problem& problem = harness.problem(sample.eps);
    return sample.eps * std::pow(two_pi / sample.m, 2) / (12 * problem.inner_radius) >
           harness.profile.alpha(sample.eps) / 8;
  });
  return sweep;
}

void barrier(Harness& harness, Evidence& finding) {
  for (const Sample& sample : barrier_samples(harness)) {
    const System system = operator_system(harness, sample);
    const Grid& grid = system.grid;
    const double alpha = harness.profile.alpha(sample.eps);
    for_each_interior_node(grid, [&](int i, int j, std::size_t k) {
      // Radial differences come from the widths: those of the radii vanish in a thin layer.
      const auto [w, e, s, t] = system.weights(k);
      const double cos = grid.cos[j];
      const double applied = cos * (w * grid.width[i - 1] - e * grid.width[i]) +
                             grid.radius[i] * (s * (cos - grid.cos[grid.before(j)]) +
                                               t * (cos - grid.cos[grid.after(j)])) +
                             system.b(k) * (grid.radius.back() + grid.radius[i] * cos);
      finding.observe(applied / alpha, grid, sample.eps, i, j);
    });
  }
}

void stability(Harness& harness, Evidence& finding) {
  for (const Sample& sample :
       harness.is_outside() ? small_samples(harness) : barrier_samples(harness)) {
    if (sample.n * sample.m > 1024) continue;
    Problem unit = without_data(harness.problem(sample.eps));  // the case's own f may be zero
    unit.f = 1.0;
    for (const Problem& problem : {harness.problem(sample.eps), unit}) {
      const Field u = harness.solve(problem, sample.n, sample.m);
      const Range range = data_range(harness, problem, u);
      const Field source = nodal_values(problem.f, u.grid);
      double f = 0;
      for_each_interior_node(
          u.grid, [&](int i, int j, std::size_t /*k*/) { f = worse(f, std::abs(source(i, j))); });
      const double slope = 2 * f / harness.profile.alpha(sample.eps);
      const double base = std::max(-range.low, range.high) + harness.accuracy() * u.max_abs();
      // An outside solver's value at a point may be that of a cell's width further on.
      const double cell = harness.is_outside() ? two_pi * problem.outer_radius / sample.n : 0;
      observe_points(harness, finding, sample, u.grid, [&](int i, int j) {
        const double height =
            u.grid.outer_distance[i] + u.grid.radius[i] * (1 + u.grid.cos[j]);  // R2 + x
        return relative(std::abs(u(i, j)), base + slope * (height + cell));
      });
    }
  }
  if (harness.is_outside())
    finding.blame("U is larger than the equation allows: the solver is unstable, or misreads f.");
}

/// The paper's own method is held to it whatever it claims.
SkipReason unless_stable(Harness& harness) {
  if (auto reason = unless_along_x(harness)) return reason;
  return harness.is_outside() ? unless_monotone(harness) : std::nullopt;
}

/// The layer component that a bump within 60 degrees of the outflow direction gives.
void observe_layer(Harness& harness, Evidence& finding, const Sample& sample, bool inner) {
  Problem problem = without_data(harness.problem(sample.eps));
  const double gamma = harness.profile.alpha(sample.eps) / 2;
  problem.layers = {2 / gamma, 2 / gamma};  // the case's own are for its own data
  problem.widths = {};
  (inner ? problem.inner : problem.outer) = [inner](const Point& p) {
    return std::pow(std::max(2 * (inner ? -p.x : p.x) / p.r - 1, 0.0), 4);
  };
  const Field w = harness.pipeline()
                      .solved(harness.pipeline().system(problem, sample.n, sample.m), sample.eps)
                      .field;
  double product = 1;
  for (int step = 1; step < sample.n; ++step) {
    const int i = inner ? step : sample.n - step;
    product /= 1 + gamma * w.grid.width[inner ? i - 1 : i] / (2 * sample.eps);
    for (int j = 0; j < sample.m; ++j) {
      const bool is_outflow = (inner ? -w.grid.cos[j] : w.grid.cos[j]) > 0.25;
      finding.observe(sample.m * (std::abs(w(i, j)) - (is_outflow ? product : 0)), w.grid,
                      sample.eps, i, j);
    }
  }
}

void layer_decay(Harness& harness, Evidence& finding) {
  // The layers leak about N^-2 into the side sectors. Below N = 64 that can be as much as 1/M.
  for (const Sample& sample : samples(harness.swept({0x1p-30, 0x1p-100}), {{64, 64}, {96, 75}})) {
    for (const bool inner : {true, false}) observe_layer(harness, finding, sample, inner);
  }
}

}  // namespace

std::vector<BuiltInCheck> maximum_principle_checks() {
  const auto solver_accuracy = accuracy_times(1, "the solver's accuracy");
  const char* const not_monotone =
      "The method is not monotone: see m-matrix.sign-pattern, or claim monotone = false. If that "
      "check passes, the solve is at fault.";
  const char* const changed =
      "The paper's proof no longer holds for this mesh and stencil. If that is meant, add them as "
      "a method of its own.";
  return {
      for_any_solver({"maximum-principle.bounds",
                      "With f = 0, U lies between the extremes of the boundary data.",
                      "largest overshoot, as a fraction of those data", solver_accuracy, bounds,
                      Sort::claim, unless_monotone, not_monotone, "the maximum principle"}),
      for_any_solver({"maximum-principle.comparison", "On random problems, data >= 0 give U >= 0.",
                      "largest undershoot, as a fraction of max|U|", solver_accuracy,
                      check_comparison_principle, Sort::claim, unless_monotone, not_monotone}),
      {"maximum-principle.inverse", "The whole inverse, computed in 50 digits, is non-negative.",
       "most negative entry, as a fraction of its column",
       always(at_most(1e-40, "50 digits, less 10 for the conditioning")), inverse, Sort::claim,
       unless_monotone, not_monotone},
      {"maximum-principle.barrier",
       "The operator applied to R2 + r cos(theta) is at least alpha/2.",
       "least value, over alpha = min a",
       always(at_least(0.5, "the paper's bound; the value tends to 1")), barrier, Sort::conformance,
       unless_along_x, changed},
      for_any_solver(
          {"maximum-principle.stability", "|U| <= max|g| + 2 max|f| (R2 + x) / alpha.",
           "largest ratio of |U| to that bound",
           always(at_most(1, "the barrier proves it; the bound includes the solver's accuracy")),
           stability, Sort::conformance, unless_stable, changed}),
      {"maximum-principle.layer-decay",
       "The discrete layers stay below the paper's product barrier, and are small in the side "
       "sectors.",
       "largest excess, times M",
       always(at_most(1, "Theorem 3 allows C/M; here C is the layer's height")), layer_decay,
       Sort::conformance, any_reason({unless_along_x, unless_reaching(0x1p-30)}), changed}};
}

}  // namespace annulus::verify
