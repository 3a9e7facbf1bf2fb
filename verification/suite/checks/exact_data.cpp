#include "checks/exact_data.hpp"

#include <fmt/format.h>

#include <cmath>

#include "annulus/nodes.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "study/exact_error.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

/// The rings from `first` to `last`, turned off the axes, where two one-sided values may both be
/// right.
Grid rings_of(const Grid& whole, int first, int last) {
  Grid grid = whole;
  grid.n = last - first;
  for (const auto values : {&Grid::radius, &Grid::inner_distance, &Grid::outer_distance}) {
    (grid.*values).assign((whole.*values).begin() + first, (whole.*values).begin() + last + 1);
  }
  for (int j = 0; j < grid.m; ++j) {
    grid.theta[j] += 0.37 * grid.angle_step;
    grid.cos[j] = std::cos(grid.theta[j]);
    grid.sin[j] = std::sin(grid.theta[j]);
  }
  return grid;
}

}  // namespace

DataMismatch exact_data_mismatch(Harness& harness) {
  DataMismatch worst;
  const Case& subject = harness.subject();
  if (!subject.exact) return worst;
  // At smaller eps, a given f would lose its digits to cancellation inside a layer.
  for (const double eps : harness.swept({0x1p-2, 0x1p-6, 0x1p-12})) {
    const Problem& problem = harness.problem(eps);
    Grid whole = make_grid(problem, built_in_mesh("shishkin"), 44, 61);
    const Function u = harness.profile.exact(eps);
    const double size = scale_of(harness, nodal_values(u, whole).max_abs(), eps);
    const auto compare = [&](const char* name, const Function& given, const Function& implied,
                             const Grid& grid, double least_scale) {
      const Field a = nodal_values(given, grid);
      const Field b = nodal_values(implied, grid);
      const double scale = std::max(b.max_abs(), least_scale);
      for_each_node(grid, [&](int i, int j, std::size_t k) {
        const double mismatch = relative(std::abs(a.values[k] - b.values[k]), scale);
        if (magnitude_bits(mismatch) <= magnitude_bits(worst.size)) return;
        const Point p = grid.ray(j)[i];
        worst = {mismatch, fmt::format("{} is off by {:.3g} from what the exact solution implies, "
                                       "at (x, y) = ({:.3g}, {:.3g}) for eps = {}",
                                       given.origin.empty() ? name : given.origin,
                                       a.values[k] - b.values[k], p.x, p.y, eps_label(eps))};
      });
    };
    compare("the inner boundary value", problem.inner, u, rings_of(whole, 0, 0), size);
    compare("the outer boundary value", problem.outer, u, rings_of(whole, whole.n, whole.n), size);
    if (!subject.implied_source) continue;
    for (int i = 0; i < whole.n; ++i) {  // off the round radii too
      const double shift = 0.43 * whole.width[i];
      whole.radius[i] += shift;
      whole.inner_distance[i] += shift;
      whole.outer_distance[i] -= shift;
    }
    compare("f", subject.problem(eps).f, subject.implied_source(eps),
            rings_of(whole, 0, whole.n - 1),
            harness.profile.alpha(eps) * size / (problem.outer_radius - problem.inner_radius));
  }
  return worst;
}

}  // namespace annulus::verify
