#include "study/exact_error.hpp"

#include <algorithm>
#include <cmath>

#include "annulus/error.hpp"
#include "study/location.hpp"
#include "threads/parallel.hpp"

namespace annulus::verify {
namespace {

/// Even spacing, and near each wall distances that grow by sqrt(2) from eps/64a to 64 eps/a. The
/// counts are odd, so that the probes fall between the nodes of the usual meshes.
Grid probe_grid(const Problem& problem, double alpha) {
  const double width = problem.outer_radius - problem.inner_radius;
  const double layer = problem.eps / alpha;
  std::vector<double> depths{0};
  for (int k = 1; k < 48; ++k) depths.push_back(width * k / 95);
  for (int k = -12; k <= 12; ++k) depths.push_back(layer * std::exp2(k / 2.0));
  std::erase_if(depths, [&](double depth) { return depth >= width / 2; });
  std::ranges::sort(depths);

  Grid grid = make_grid(problem, built_in_mesh("uniform"), 4, 2 * 53);
  grid.n = 2 * static_cast<int>(depths.size()) - 1;
  grid.radius = grid.inner_distance = grid.outer_distance = std::vector<double>(grid.n + 1);
  for (int i = 0; 2 * i < grid.n; ++i) {
    grid.inner_distance[i] = grid.outer_distance[grid.n - i] = depths[i];
    grid.outer_distance[i] = grid.inner_distance[grid.n - i] = width - depths[i];
    grid.radius[i] = problem.inner_radius + depths[i];
    grid.radius[grid.n - i] = problem.outer_radius - depths[i];
  }
  return grid;
}

}  // namespace

Field nodal_values(const Function& function, Grid grid) {
  Field field{std::move(grid), {}};
  field.values.resize(field.grid.size());
  for (int j = 0; j < field.grid.m; ++j) {
    function(field.grid.ray(j),
             std::span(field.values).subspan(field.grid.index(0, j), field.grid.n + 1));
  }
  return field;
}

Study exact_error_study(Harness& harness, const std::vector<double>& eps,
                        const std::vector<int>& n) {
  Study study{std::vector<Study::Row>(eps.size())};
  parallel_for(eps.size(), harness.plan_study(eps, n), [&](std::size_t k) {
    const Field exact = nodal_values(harness.subject().exact(eps[k]),
                                     probe_grid(harness.problem(eps[k]), harness.alpha(eps[k])));
    Study::Row& row = study.rows[k];
    row.eps = eps[k];
    row.magnitude = exact.max_abs();
    for (const int size : n) {
      const auto solution = harness.solution(row.eps, size, size);
      const Peak peak = largest_difference(harness.pipeline(), solution->field, exact);
      const Grid& grid = solution->field.grid;
      const Bracket radial =
          locate_radius(grid, exact.grid.inner_distance[peak.i], exact.grid.outer_distance[peak.i]);
      row.values[size] = peak.value;
      row.worst[size] = locate_node(grid, row.eps, radial.nearest(),
                                    locate_angle(grid, exact.grid.theta[peak.j]).nearest());
    }
  });
  return study;
}

Study exact_error_study(const Case& subject, const Method& method, const std::vector<double>& eps,
                        const std::vector<int>& n, int threads) {
  if (!subject.exact) throw InputError(subject.name + ": the case has no exact solution");
  Harness harness(subject, Pipeline{method}, {.threads = threads});
  harness.largest_kept = 0;
  return exact_error_study(harness, eps, n);
}

}  // namespace annulus::verify
