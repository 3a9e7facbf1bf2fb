#include <fmt/format.h>

#include <cmath>

#include "annulus/nodes.hpp"
#include "checks/order.hpp"
#include "checks/registry.hpp"
#include "numbers/numeric.hpp"
#include "study/case_traits.hpp"
#include "study/double_mesh.hpp"
#include "study/exact_error.hpp"
#include "study/location.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

bool reaches(Harness& harness, Evidence& finding, double eps) {
  if (harness.subject().smallest_eps <= eps) return true;
  finding.skip("the case does not allow eps = " + eps_text(eps));
  return false;
}

void uniform_convergence(Harness& harness, Evidence& finding) {
  if (!reaches(harness, finding, 0x1p-20)) return;
  // A manufactured solution has the layers that it was given, whatever its data look like.
  const bool is_exact = static_cast<bool>(harness.subject().exact);
  if (const auto broken = is_exact ? std::nullopt : broken_assumption(harness)) {
    return finding.skip("Theorem 4 does not apply: " + *broken);
  }
  std::vector<double> eps{1, 0x1p-4, 0x1p-8, 0x1p-12, 0x1p-20};
  if (!harness.is_quick())
    eps = {1, 0x1p-2, 0x1p-4, 0x1p-6, 0x1p-8, 0x1p-10, 0x1p-12, 0x1p-16, 0x1p-20};
  const auto study = [&](const std::vector<int>& n) {
    return is_exact ? exact_error_study(harness, eps, n) : double_mesh_study(harness, eps, n);
  };
  observe_order(harness, finding,
                {is_exact ? "error of the interpolant" : "double-mesh differences", study, 16,
                 harness.finest, true});
}

/// The largest step between radial neighbours, away from the characteristic points. With M fixed,
/// N can be made so large that nothing but an unresolved layer is left in it.
Study radial_step_study(Harness& harness, const std::vector<int>& sizes) {
  Study::Row row{tiny_eps, {}};
  for (const int n : sizes) {
    const auto solution = harness.solution(tiny_eps, n, 62);
    const Field& u = solution->field;
    Peak peak;
    for_each_node(u.grid, [&](int i, int j, std::size_t /*k*/) {
      const double step =
          i == n || std::abs(u.grid.cos[j]) < 0.3 ? 0 : std::abs(u(i + 1, j) - u(i, j));
      if (std::isnan(step) || step > peak.value) peak = {step, i, j};
    });
    row.values[n] = peak.value;
    row.worst[n] = locate_node(u.grid, tiny_eps, peak.i, peak.j);
    row.magnitude = u.max_abs();
  }
  return {{row}};
}

void resolved_layers(Harness& harness, Evidence& finding) {
  if (!reaches(harness, finding, tiny_eps)) return;
  const auto study = [&](const std::vector<int>& n) { return radial_step_study(harness, n); };
  observe_order(harness, finding,
                {"largest radial step, M = 62", study, harness.finest, 8 * harness.finest, true});
  if (!finding.is_empty() && !finding.is_within_limit() && !has_layers(harness)) {
    finding.skip("the solution has no boundary layer");
  }
}

void settled(Harness& harness, Evidence& finding) {
  constexpr double least = 0x1p-100;
  if (!reaches(harness, finding, least)) return;
  constexpr int n = 32;
  const auto limit = harness.solution(least, n, n);
  const double scale = limit->field.max_abs();
  analysis::Table table{harness.subject().name + ": distance from U at eps = 2^-100, N = M = 32",
                        {"eps", "fraction of max|U|"}};
  for (const double eps : {0x1p-10, 0x1p-20, 0x1p-30, 0x1p-44, 0x1p-52, 0x1p-60, 0x1p-80}) {
    const auto solution = harness.solution(eps, n, n);
    double largest = 0;
    for_each_node(limit->field.grid, [&](int i, int j, std::size_t /*k*/) {
      const double distance = relative(std::abs(solution->field(i, j) - limit->field(i, j)), scale);
      largest = worse(largest, distance);
      if (eps <= 0x1p-44) finding.observe(distance, solution->field.grid, eps, i, j);
    });
    table.rows.push_back({eps_text(eps), fmt::format("{:.2e}", largest)});
  }
  finding.show(table);
}

}  // namespace

std::vector<BuiltInCheck> eps_uniform_checks() {
  return {
      {"eps-uniform.convergence", "The largest error over all eps falls with N.", "sustained order",
       at_least(analysis::least_uniform_order,
                "sound meshes give 0.2 to 0.9 at these N, and a uniform mesh 0"),
       uniform_convergence},
      {"eps-uniform.layers",
       "At tiny eps, the largest step between radial neighbours falls with N.", "sustained order",
       at_least(0.25, "a resolved layer gives about 0.8, and an unresolved one 0"),
       resolved_layers},
      {"eps-uniform.settled",
       "The nodal values settle as eps falls, and stay settled down to 2^-100.",
       "largest change below eps = 2^-44, as a fraction of max|U|",
       at_most(1e-6, "the slowest true dependence, sqrt(eps), is 2.4e-7 there"), settled}};
}

}  // namespace annulus::verify
