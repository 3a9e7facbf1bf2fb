// Convergence at each fixed eps, which needs none of the paper's assumptions.
#include <cmath>

#include "annulus/matrix.hpp"
#include "annulus/nodes.hpp"
#include "checks/conditions.hpp"
#include "checks/order.hpp"
#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "study/double_mesh.hpp"
#include "study/exact_error.hpp"
#include "study/location.hpp"

namespace annulus::verify {
namespace {

/// From where the layers are about as wide as the annulus.
std::vector<double> moderate_eps(Harness& harness) {
  std::vector<double> fractions{0x1p-2, 0x1p-4, 0x1p-6};
  // A solver that claims no uniformity converges only once its cells are smaller than the layers,
  // and an outside one may not be asked for such cells.
  if (harness.is_outside() && harness.claims().uniform_order == 0) {
    while (fractions.size() > 1 && fractions.back() * harness.largest_n() < 4) fractions.pop_back();
  }
  return harness.swept(fractions);
}

/// On equal cells: a sound scheme need not be consistent where they change size.
Study truncation_study(Harness& harness, double eps, const std::vector<int>& sizes) {
  Pipeline pipeline = harness.pipeline();
  pipeline.method.mesh = built_in_mesh("uniform");
  Study::Row row{eps, {}};
  for (const int n : sizes) {
    const System system = pipeline.system(harness.problem(eps), n, n);
    const Field u = nodal_values(harness.profile.exact(eps), system.grid);
    // In the units of u, so that the noise is that of the other studies.
    const double unit = std::pow(system.grid.inner_distance.back(), 2) / eps;
    Peak peak;
    for_each_interior_node(system.grid, [&](int i, int j, std::size_t k) {
      double error = -system.rhs[k];
      for (const double term : row_terms<double>(system, u.values, i, j)) error += term;
      if (std::isnan(error) || std::abs(error) > peak.value) peak = {std::abs(error), i, j};
    });
    row.values[n] = peak.value * unit;
    row.worst[n] = locate_node(system.grid, eps, peak.i, peak.j);
    row.magnitude =
        u.max_abs() + harness.profile.rounding(eps) * 1e9 * n * n;  // the weights amplify it
  }
  return {{row}};
}

void observe_and_blame(Harness& harness, Evidence& finding, const OrderTest& test) {
  observe_order(harness, finding, test);
  if (finding.is_within_limit()) return;
  if (const auto cause = blame_exact_data(harness)) finding.blame(*cause);
}

void manufactured_truncation(Harness& harness, Evidence& finding) {
  const auto study = [&](const std::vector<double>& eps, const std::vector<int>& n) {
    return truncation_study(harness, eps.front(), n);
  };
  observe_and_blame(harness, finding,
                    {"truncation error", {moderate_eps(harness).front()}, study, 16, 128});
}

void manufactured_error(Harness& harness, Evidence& finding) {
  const auto study = [&](const std::vector<double>& eps, const std::vector<int>& n) {
    return exact_error_study(harness, eps, n);
  };
  observe_and_blame(harness, finding,
                    {"error of the interpolant", moderate_eps(harness), study, coarsest_n(harness),
                     harness.finest});
}

SkipReason unless_continuous(Harness& harness) { return harness.profile.assumptions().jump; }

void fixed_eps(Harness& harness, Evidence& finding) {
  const auto study = [&](const std::vector<double>& eps, const std::vector<int>& n) {
    return double_mesh_study(harness, eps, n);
  };
  observe_order(harness, finding,
                {"double-mesh differences", moderate_eps(harness), study, coarsest_n(harness),
                 harness.finest / 2, 2});
}

}  // namespace

std::vector<BuiltInCheck> convergence_checks() {
  const auto first_order = [](const Method& method) {
    const Claims& claims = method.claims;
    return at_least(0.4 * std::min(claims.order, 1.0),
                    "a case is far from its limit on these grids: 1/N times ln^2 N has order 0.5 "
                    "there, and an inconsistent method tends to 0");
  };
  const char* const cause =
      "If the earlier checks and claims.order pass, the grids are still too coarse for some "
      "feature of the data near the worst point: try without --quick, or `annulus table` with a "
      "larger N. An outside solver may need a higher largest_n for that.";
  return {
      {"manufactured.truncation",
       "On equal cells, the truncation error of the exact solution falls with N.",
       "sustained order", first_order, manufactured_truncation, Sort::any_method, unless_exact,
       cause},
      for_any_solver({"manufactured.error",
                      "At each fixed eps, the interpolant converges to the exact solution.",
                      "lowest sustained order", first_order, manufactured_error, Sort::any_method,
                      unless_exact, cause, "convergence to an exact solution"}),
      for_any_solver(
          {"convergence.fixed-eps", "At each fixed eps, the double-mesh differences fall with N.",
           "lowest sustained order", first_order, fixed_eps, Sort::any_method,
           any_reason({unless_data, unless_continuous}), cause, "convergence at each eps"})};
}

}  // namespace annulus::verify
