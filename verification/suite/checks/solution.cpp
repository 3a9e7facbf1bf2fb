#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "checks/conditions.hpp"
#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "convergence/orders.hpp"
#include "numbers/numeric.hpp"
#include "study/ranges.hpp"

namespace annulus::verify {
namespace {

/// On these nodes, and up to rounding on the scale of each ring.
bool is_even_in_y(const Problem& problem, const Grid& grid, double rounding) {
  const auto is_even = [&](const Function& function, int first, int last, double floor = 0,
                           double sign = 1) {
    std::vector<double> values(grid.m);
    for (int i = first; i <= last; ++i) {
      for (int j = 0; j < grid.m; ++j) function(grid.ray(j).part(i, 1), {&values[j], 1});
      const double noise = 1e-13 * max_abs(values) + floor;
      for (int j = 0; j < grid.m; ++j) {
        if (!(std::abs(values[j] - sign * values[(grid.m - j) % grid.m]) <= noise)) return false;
      }
    }
    return true;
  };
  return is_even(problem.flow().x, 1, grid.n - 1) &&
         is_even(problem.flow().y, 1, grid.n - 1, 0, -1) && is_even(problem.b, 1, grid.n - 1) &&
         is_even(problem.f, 1, grid.n - 1) && is_even(problem.inner, 0, 0, rounding) &&
         is_even(problem.outer, grid.n, grid.n, rounding);
}

std::vector<Sample> symmetry_samples(Harness& harness) {
  if (!harness.is_outside()) return small_samples(harness);
  std::vector<Size> sizes;
  for (const int n : doublings(coarsest_n(harness), std::min(128, harness.largest_n())))
    sizes.push_back({n, n});
  return samples(harness.swept({0x1p-2, 0x1p-4}), sizes);
}

/// On the paper's mesh, whose nodes reach into the layers, whatever the mesh under test.
SkipReason unless_even(Harness& harness) {
  for (const auto [eps, n, m] : symmetry_samples(harness)) {
    const Problem& problem = harness.problem(eps);
    if (!is_even_in_y(problem, make_grid(problem, built_in_mesh("shishkin"), n, m),
                      harness.profile.rounding(eps)))
      return "the data are not even in y";
  }
  return std::nullopt;
}

void symmetry(Harness& harness, Evidence& finding) {
  std::map<double, Study::Row> by_eps;
  for (const auto [eps, n, m] : symmetry_samples(harness)) {
    const auto solution = harness.solution(eps, n, m);
    const Field& u = solution->field;
    Peak peak;
    for_each_node(u.grid, [&](int i, int j, std::size_t /*k*/) {
      const double gap = std::abs(u(i, j) - u(i, (u.grid.m - j) % u.grid.m));
      if (std::isnan(gap) || gap > peak.value) peak = {gap, i, j};
    });
    by_eps[eps].values[n] = relative(peak.value, scale_of(harness, u.max_abs(), eps));
    by_eps[eps].worst[n] = harness.locate(u.grid, eps, n, peak.i, peak.j);
  }
  for (const auto& [eps, row] : by_eps) {
    // An outside solver's mesh need not be even in y. What that adds must then fall as an error
    // does.
    const auto& [finest, last] = *row.values.rbegin();
    const double order = analysis::sustained_order(analysis::by_resolution(row.values), 0);
    if (harness.is_outside() && !finding.allows(last) &&
        order >= 0.4 * std::min(harness.claims().order, 1.0)) {
      finding.observe(0);
      finding.note(
          fmt::format("its mesh or stencil is not even in y, but the asymmetry, {:.2g} at n = {}, "
                      "falls with order {:.2f}",
                      last, finest, order));
      continue;
    }
    for (const auto& [n, value] : row.values) {
      if (n == finest || !harness.is_outside()) finding.observe(value, row.worst.at(n));
    }
  }
}

/// Nodal values p(i) q(j) must give the product of two straight lines in each cell.
void interpolant(Harness& harness, Evidence& finding) {
  const Pipeline& pipeline = harness.pipeline();
  const auto p = [](int i) { return std::sin(1.0 + i * i); };
  for (const auto [eps, n, m] : small_samples(harness)) {
    Field field{pipeline.grid(harness.problem(eps), n, m), {}};
    const Grid& grid = field.grid;
    for_each_node(
        grid, [&](int i, int j, std::size_t /*k*/) { field.values.push_back(p(i) * p(j + 7)); });
    for_each_node(grid, [&](int i, int j, std::size_t /*k*/) {
      if (i == n) return;
      for (const double part : {0.0, 0.25, 0.875}) {
        const double value = interpolate(
            field,
            pipeline.locate_radius(grid, grid.inner_distance[i] + part * grid.width[i],
                                   grid.outer_distance[i + 1] + (1 - part) * grid.width[i]),
            pipeline.locate_angle(grid, grid.theta[j] + part * grid.angle_step));
        const double expected =
            std::lerp(p(i), p(i + 1), part) * std::lerp(p(j + 7), p(grid.after(j) + 7), part);
        finding.observe(std::abs(value - expected), grid, eps, i, j);
        // x and y tell a point's place only in a cell that is not far thinner than its radius.
        if (part == 0 || grid.width[i] < grid.radius[i] / 256) continue;
        const double r = grid.radius[i] + part * grid.width[i];
        const double theta = grid.theta[j] + part * grid.angle_step;
        finding.observe(std::abs(field.at(r * std::cos(theta), r * std::sin(theta)) - expected),
                        grid, eps, i, j);
      }
    });
    // A thin cell shows which wall a point is measured from: the other's distance has too few
    // digits.
    for (const int i : {0, n})
      finding.observe(std::abs(field.at(grid.radius[i], 0) - field(i, 0)), grid, eps, i, 0);
  }
}

}  // namespace

std::vector<BuiltInCheck> solution_checks() {
  return {for_any_solver(
              {"symmetry.even-in-y", "Data that are even in y give a solution that is.",
               "largest asymmetry, as a fraction of max|U|",
               accuracy_times(2, "two values, each good to the solver's accuracy"), symmetry,
               Sort::any_method, unless_even,
               "The method treats the two directions differently. Exchanging behind and ahead, and "
               "negating the velocity, must exchange the weights."}),
          {"interpolant.exactness",
           "The interpolant is bilinear in every cell, across theta = 0 too.",
           "largest error for nodal values up to 1",
           always(at_most(1e-12, "a position in a cell carries N roundings")),
           interpolant,
           Sort::any_method,
           {},
           "Points are put in the wrong cell, or given the wrong weights there."}};
}

}  // namespace annulus::verify
