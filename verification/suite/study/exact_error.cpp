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

/// The centres of every `radial_stride`th ring of cells, on every `angular_stride`th line of them.
Grid cell_centres(const Grid& grid, int radial_stride, int angular_stride) {
  Grid centres;
  for (int i = radial_stride / 2; i < grid.n; i += radial_stride) {
    centres.inner_distance.push_back(grid.inner_distance[i] + grid.width[i] / 2);
    centres.outer_distance.push_back(grid.outer_distance[i + 1] + grid.width[i] / 2);
    centres.radius.push_back((grid.radius[i] + grid.radius[i + 1]) / 2);
  }
  for (int j = 0; j < grid.m; j += angular_stride) {
    centres.theta.push_back(grid.theta[j] + grid.angle_step / 2);
    centres.cos.push_back(std::cos(centres.theta.back()));
    centres.sin.push_back(std::sin(centres.theta.back()));
  }
  centres.n = static_cast<int>(centres.radius.size()) - 1;
  centres.m = static_cast<int>(centres.theta.size());
  return centres;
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

Study exact_error_study(Harness& harness, const std::vector<double>& eps, const std::vector<int>& n,
                        Probes probes) {
  harness.require_feasible(eps, n);
  Study study{std::vector<Study::Row>(eps.size())};
  parallel_for(eps.size(), harness.options().threads, [&](std::size_t k) {
    const Function u = harness.profile.exact(eps[k]);
    const Field exact =
        nodal_values(u, probe_grid(harness.problem(eps[k]), harness.profile.alpha(eps[k])));
    Study::Row& row = study.rows[k];
    row.eps = eps[k];
    row.magnitude = exact.max_abs();
    for (const int size : n) {
      const auto solution = harness.solution(row.eps, size, size);
      const Grid& grid = solution->field.grid;
      const auto measure = [&](const Field& truth) {
        const Peak peak = largest_difference(harness.pipeline(), solution->field, truth);
        if (row.values.contains(size) && !(peak.value > row.values[size]) &&
            !std::isnan(peak.value))
          return;
        const Bracket radial = locate_radius(grid, truth.grid.inner_distance[peak.i],
                                             truth.grid.outer_distance[peak.i]);
        row.values[size] = peak.value;
        row.worst[size] = locate_node(grid, row.eps, radial.nearest(),
                                      locate_angle(grid, truth.grid.theta[peak.j]).nearest());
      };
      measure(exact);
      if (probes == Probes::fixed) continue;
      measure(nodal_values(u, cell_centres(grid, 1, std::max(1, size / 16))));
      measure(nodal_values(u, cell_centres(grid, std::max(1, size / 16), 1)));
    }
  });
  return study;
}

Study exact_error_study(const Case& subject, const Method& method, const std::vector<double>& eps,
                        const std::vector<int>& n, int threads) {
  if (!subject.exact) throw InputError(subject.name + ": the case has no exact solution");
  Harness harness(subject, Pipeline{method}, {.threads = threads});
  harness.largest_kept = 0;
  return exact_error_study(harness, eps, n, Probes::fixed_and_cell_centres);
}

}  // namespace annulus::verify
