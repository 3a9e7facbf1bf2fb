// Convergence at each fixed eps, which needs none of the paper's assumptions.
#include <cmath>

#include "annulus/matrix.hpp"
#include "annulus/nodes.hpp"
#include "checks/order.hpp"
#include "checks/registry.hpp"
#include "study/case_traits.hpp"
#include "study/double_mesh.hpp"
#include "study/exact_error.hpp"
#include "study/location.hpp"

namespace annulus::verify {
namespace {

std::vector<double> moderate_eps(Harness& harness) {
  const double eps = diffusive_eps(harness);
  return harness.allowed({eps, eps / 4, eps / 16});
}

Study truncation_study(Harness& harness, const std::vector<int>& sizes) {
  const double eps = diffusive_eps(harness);
  Study::Row row{eps, {}};
  for (const int n : sizes) {
    const System system = harness.system(eps, n, n);
    const Field u = nodal_values(harness.subject().exact(eps), system.grid);
    Peak peak;
    for_each_interior_node(system.grid, [&](int i, int j, std::size_t k) {
      double error = -system.rhs[k];
      for (const double term : row_terms<double>(system, u.values, i, j)) error += term;
      if (std::isnan(error) || std::abs(error) > peak.value) peak = {std::abs(error), i, j};
    });
    row.values[n] = peak.value;
    row.worst[n] = locate_node(system.grid, eps, peak.i, peak.j);
    row.magnitude = u.max_abs() * eps / std::pow(system.grid.inner_distance.back(), 2);
  }
  return {{row}};
}

constexpr const char* no_exact_solution = "the case has no exact solution";

void manufactured_truncation(Harness& harness, Evidence& finding) {
  if (!harness.subject().exact) return finding.skip(no_exact_solution);
  const auto study = [&](const std::vector<int>& n) { return truncation_study(harness, n); };
  observe_order(harness, finding, {"truncation error", study, 16, 128, false});
}

void manufactured_error(Harness& harness, Evidence& finding) {
  if (!harness.subject().exact) return finding.skip(no_exact_solution);
  const auto study = [&](const std::vector<int>& n) {
    return exact_error_study(harness, moderate_eps(harness), n);
  };
  observe_order(harness, finding, {"error of the interpolant", study, 16, harness.finest, false});
}

void fixed_eps(Harness& harness, Evidence& finding) {
  if (const auto jump = boundary_jump(harness)) return finding.skip(*jump);
  const auto study = [&](const std::vector<int>& n) {
    return double_mesh_study(harness, moderate_eps(harness), n);
  };
  observe_order(harness, finding,
                {"double-mesh differences", study, 16, harness.finest / 2, false});
}

}  // namespace

std::vector<BuiltInCheck> convergence_checks() {
  const Limit first_order = at_least(
      0.4, "1/N times ln^2 N has order 0.5 on these grids, and an inconsistent method tends to 0");
  return {
      {"manufactured.truncation", "The truncation error of the exact solution falls with N.",
       "sustained order", first_order, manufactured_truncation},
      {"manufactured.error", "At each fixed eps, the interpolant converges to the exact solution.",
       "lowest sustained order", first_order, manufactured_error},
      {"convergence.fixed-eps", "At each fixed eps, the double-mesh differences fall with N.",
       "lowest sustained order", first_order, fixed_eps}};
}

}  // namespace annulus::verify
