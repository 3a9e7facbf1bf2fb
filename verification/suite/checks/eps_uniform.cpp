#include <fmt/format.h>

#include <cmath>

#include "annulus/nodes.hpp"
#include "checks/conditions.hpp"
#include "checks/layer_width.hpp"
#include "checks/order.hpp"
#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "convergence/orders.hpp"
#include "numbers/numeric.hpp"
#include "study/double_mesh.hpp"
#include "study/exact_error.hpp"
#include "study/location.hpp"
#include "study/ranges.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

using Symptom = analysis::UniformOrder::Symptom;

std::string cause_of_non_uniformity(Harness& harness, Symptom symptom, const Location& worst) {
  if (const auto cause = blame_exact_data(harness)) return *cause;
  if (!harness.is_outside() && !harness.profile.flows_along_x()) {
    if (!unless_layers(harness)) {
      const LayerRemainder remainder = layer_remainder(harness);
      if (remainder.order < least_remainder_order(harness.claims())) return remainder.cause;
    }
    return "The mesh does not resolve a layer at the worst point. If that lies at a wall, state "
           "mesh.inner_width or mesh.outer_width. An interior layer or a wake is beyond any mesh "
           "of "
           "this kind; if it is meant, set case.uniform = false.";
  }
  const double r1 = harness.problem(worst.eps).inner_radius;
  const double r2 = harness.problem(worst.eps).outer_radius;
  const bool is_at_wall = std::min(worst.r - r1, r2 - worst.r) < (r2 - r1) / 16;
  if (harness.is_outside() &&
      (!harness.profile.assumptions().broken || (harness.subject().exact && is_at_wall))) {
    return "The solver does not resolve a layer at the worst point; the table shows from which eps "
           "on. Grade its mesh towards the walls, or claim less: uniform_order = 0, or a "
           "largest_peclet. If claims.uniform-order passes, largest_n may be too low for this "
           "case.";
  }
  if (symptom == Symptom::grows_as_eps_falls) {
    return "The solution has a feature that sharpens as eps falls and is no boundary layer of "
           "width eps, such as a layer of width sqrt(eps). No mesh of this kind resolves that; if "
           "it is meant, set case.uniform = false.";
  }
  if (!harness.is_outside() && !unless_layers(harness)) {
    const LayerRemainder remainder = layer_remainder(harness);
    if (remainder.order < least_remainder_order(harness.claims()) &&
        !harness.profile.assumptions().broken)
      return remainder.cause;
  }
  const double height = std::abs(worst.r * std::sin(worst.theta));
  if (const auto& broken = harness.profile.assumptions().broken;
      broken && (!harness.subject().exact || std::abs(height / r1 - 1) < 0.1)) {
    return "The data raise a layer that this mesh is not made for: " + *broken +
           ". If that is meant, set case.uniform = false.";
  }
  return fmt::format(
      "If claims.uniform-order passes, the solution has an interior layer near y = {:.3g}, which "
      "no mesh of this kind resolves (set case.uniform = false if that is meant), or a feature "
      "there for which these grids are still too coarse (try `annulus table` with a larger N).",
      worst.r * std::sin(worst.theta));
}

/// Below n = 128 even a proved method's differences may not fall yet, so the paper's is tried
/// first.
SkipReason unless_grids_can_tell(Harness& harness) {
  if (harness.largest_n() >= 128 || harness.subject().exact ||
      why_uniformity_does_not_bind(harness))
    return std::nullopt;
  Harness control(harness.subject(), Pipeline{}, {});
  const Study::Row row = double_mesh_study(control, harness.swept({0x1p-20}),
                                           doublings(coarsest_n(harness), harness.largest_n() / 2))
                             .rows.front();
  const double order = analysis::sustained_order(analysis::by_resolution(row.values), 0);
  // Twice the limit, since other sound methods differ from it by that much.
  if (!(order < 2 * analysis::least_uniform_order)) return std::nullopt;
  return fmt::format(
      "on this case even the paper's method shows no clear order up to n = {}; raise largest_n to "
      "128",
      harness.largest_n());
}

void uniform_convergence(Harness& harness, Evidence& finding) {
  const bool is_exact = static_cast<bool>(harness.subject().exact);
  const double least = is_exact ? 0x1p-26 : 0x1p-50;  // past that, a derived f needs 50 digits
  const std::vector<double> quick{0x1p-2, 0x1p-6, 0x1p-10, 0x1p-14, 0x1p-20, least};
  const std::vector<double> full{0x1p-2,  0x1p-4,  0x1p-6,  0x1p-8, 0x1p-10,
                                 0x1p-12, 0x1p-15, 0x1p-20, least};
  const auto study = [&](const std::vector<double>& eps, const std::vector<int>& n) {
    return is_exact ? exact_error_study(harness, eps, n, Probes::fixed_and_cell_centres)
                    : double_mesh_study(harness, eps, n);
  };
  // Differences at N need a solve at 2N, and one at 4096 would need over a gigabyte.
  int refinements = is_exact || harness.is_quick() ? 2 : 1;
  if (why_uniformity_does_not_bind(harness)) --refinements;  // no verdict hangs on it
  const auto verdict = observe_order(
      harness, finding,
      {is_exact ? "error of the interpolant" : "double-mesh differences",
       with_users_eps(harness, harness.is_quick() ? quick : full), study, coarsest_n(harness),
       harness.finest, is_exact ? 1 : 2, true, refinements, is_exact ? 0.35 : 0});
  if (const auto& worst = finding.worst(); worst && !finding.is_within_limit())
    finding.blame(cause_of_non_uniformity(harness, verdict.symptom, *worst));
}

/// Whether the line at this angle crosses the layers, rather than grazing them.
bool crosses_layers(Harness& harness, const Grid& grid, int j) {
  if (harness.profile.flows_along_x()) return std::abs(grid.cos[j]) >= 0.3;
  const std::vector<BoundaryLayer>& layers = harness.profile.layers();
  const double fastest = std::ranges::max(layers, {}, &BoundaryLayer::rate).rate;
  return std::ranges::any_of(layers, [&](const BoundaryLayer& layer) {
    return layer.rate >= 0.3 * fastest &&
           std::abs(std::remainder(layer.theta - grid.theta[j], two_pi)) <= grid.angle_step / 2;
  });
}

/// The largest step between radial neighbours, away from the characteristic points. With M fixed,
/// N can be made so large that nothing but an unresolved layer is left in it.
Study radial_step_study(Harness& harness, double eps, const std::vector<int>& sizes) {
  Study::Row row{eps, {}};
  for (const int n : sizes) {
    const auto solution = harness.solution(eps, n, 62);
    const Field& u = solution->field;
    Peak peak;
    for (int j = 0; j < u.grid.m; ++j) {
      if (!crosses_layers(harness, u.grid, j)) continue;
      for (int i = 0; i < n; ++i) {
        const double step = std::abs(u(i + 1, j) - u(i, j));
        if (std::isnan(step) || step > peak.value) peak = {step, i, j};
      }
    }
    row.values[n] = peak.value;
    row.worst[n] = locate_node(u.grid, eps, peak.i, peak.j);
    row.magnitude = u.max_abs();
  }
  return {{row}};
}

void resolved_layers(Harness& harness, Evidence& finding) {
  const auto study = [&](const std::vector<double>& eps, const std::vector<int>& n) {
    return radial_step_study(harness, eps.front(), n);
  };
  observe_order(harness, finding,
                {"largest radial step, M = 62", harness.swept({0x1p-26}), study, harness.finest,
                 8 * harness.finest});
}

/// The data are frozen at one eps, since a case's own may depend on it in any way.
void settled(Harness& harness, Evidence& finding) {
  constexpr int n = 32;
  auto solve_at = [&,
                   problem = harness.problem(harness.profile.typical_eps())](int halvings) mutable {
    problem.eps = harness.profile.eps_at(std::ldexp(1.0, -halvings));
    return std::pair{
        problem.eps,
        harness.pipeline().solved(harness.pipeline().system(problem, n, n), problem.eps).field};
  };
  const Field limit = solve_at(100).second;
  const double scale = scale_of(harness, limit.max_abs(), harness.profile.typical_eps());
  analysis::Table table{
      harness.subject().name + ": distance from U at a Peclet number of 2^100, N = M = 32",
      {"Peclet number", "fraction of max|U|"}};
  for (const int halvings : {12, 22, 32, 46, 54, 62, 80}) {
    const auto [eps, u] = solve_at(halvings);
    double largest = 0;
    for_each_node(u.grid, [&](int i, int j, std::size_t /*k*/) {
      const double distance = relative(std::abs(u(i, j) - limit(i, j)), scale);
      largest = worse(largest, distance);
      if (halvings >= 46) finding.observe(distance, u.grid, eps, i, j);
    });
    table.rows.push_back({fmt::format("2^{}", halvings), fmt::format("{:.2e}", largest)});
  }
  finding.show(table);
}

}  // namespace

std::vector<BuiltInCheck> eps_uniform_checks() {
  // Where nothing is claimed, the summary still reports against the usual limits.
  const auto scaled = [](double limit, const char* reason) {
    return [=](const Method& method) {
      const Claims& claims = method.claims;
      return at_least(limit * (claims.uniform_order > 0 ? std::min(claims.uniform_order, 1.0) : 1),
                      reason);
    };
  };
  return {
      for_any_solver(
          {"eps-uniform.convergence",
           "The largest error over all eps falls with N, and at each N the error levels off as eps "
           "falls.",
           "sustained order",
           scaled(analysis::least_uniform_order,
                  "sound meshes give 0.2 to 0.9 at these N, and a uniform mesh 0"),
           uniform_convergence, Sort::claim,
           any_reason({unless_reaching(0x1p-12), unless_data, unless_grids_can_tell}), "", "",
           UniformRole::establishes}),
      {"eps-uniform.layers",
       "At tiny eps, the largest step between radial neighbours falls with N.", "sustained order",
       scaled(0.25, "a resolved layer gives about 0.8, and an unresolved one 0"), resolved_layers,
       Sort::claim, unless_layers, "A boundary layer lies within one cell: see mesh.layer-width.",
       "", UniformRole::measures},
      {"eps-uniform.settled",
       "For fixed data, the nodal values settle as eps falls, and stay settled up to a Peclet "
       "number of 2^100.",
       "largest change past 2^46, as a fraction of max|U|",
       always(at_most(1e-6, "the slowest true dependence, sqrt(eps), is 1.2e-7 there")), settled,
       Sort::conformance, any_reason({unless_along_x, unless_reaching(0x1p-100)}),
       "Something of the size of rounding outweighs eps, such as cos(pi/2), or a difference of two "
       "radii."}};
}

}  // namespace annulus::verify
