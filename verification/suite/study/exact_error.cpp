#include "study/exact_error.hpp"

#include <algorithm>
#include <cmath>

#include "annulus/error.hpp"
#include "study/probe_grid.hpp"
#include "study/study_progress.hpp"
#include "threads/parallel.hpp"

namespace annulus::verify {
namespace {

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

Peak largest_error(const Pipeline& pipeline, const Field& field, const Function& u,
                   const Field& probed, Probes probes) {
  const Grid& grid = field.grid;
  Peak largest{-1, 0, 0};
  const auto measure = [&](const Field& truth) {
    const Peak peak = largest_difference(pipeline, field, truth);
    if (!(peak.value > largest.value) && !std::isnan(peak.value)) return;
    const Bracket radial =
        locate_radius(grid, truth.grid.inner_distance[peak.i], truth.grid.outer_distance[peak.i]);
    largest = {peak.value, radial.nearest(),
               locate_angle(grid, truth.grid.theta[peak.j]).nearest()};
  };
  measure(probed);
  if (probes == Probes::fixed || pipeline.outside) return largest;
  measure(nodal_values(u, cell_centres(grid, 1, std::max(1, grid.m / 16))));
  measure(nodal_values(u, cell_centres(grid, std::max(1, grid.n / 16), 1)));
  return largest;
}

double error_of(const Field& field, const Method& method, const Problem& problem,
                const Function& u) {
  const Grid probes = method.outside ? field.grid : probe_grid(problem);
  return largest_error(Pipeline{method}, field, u, nodal_values(u, probes),
                       Probes::fixed_and_cell_centres)
      .value;
}

Field probed_exact(Harness& harness, double eps) {
  const Problem& problem = harness.problem(eps);
  return nodal_values(harness.profile.exact(eps),
                      harness.is_outside() ? outside_points(problem) : probe_grid(problem));
}

Study exact_error_study(Harness& harness, const std::vector<double>& eps, const std::vector<int>& n,
                        Probes probes) {
  if (!harness.subject().exact)
    throw InputError(harness.subject().name + ": the case has no exact solution");
  harness.require_feasible(eps, n);
  StudyProgress progress(harness, eps, n);
  Study study{std::vector<Study::Row>(eps.size())};
  parallel_for(eps.size(), harness.options().threads, [&](std::size_t k) {
    const Function u = harness.profile.exact(eps[k]);
    const Field probed = probed_exact(harness, eps[k]);
    Study::Row& row = study.rows[k];
    row.eps = eps[k];
    row.magnitude = probed.max_abs();
    for (const int size : n) {
      const auto solution = harness.solution(row.eps, size, size);
      const Peak error = largest_error(harness.pipeline(), solution->field, u, probed, probes);
      row.values[size] = error.value;
      row.worst[size] = harness.locate(solution->field.grid, row.eps, size, error.i, error.j);
      progress.solved(size);
    }
  });
  return study;
}

Study exact_error_study(const Case& subject, const Method& method, const std::vector<double>& eps,
                        const std::vector<int>& n, int threads) {
  Harness harness(subject, Pipeline{method}, {.threads = threads});
  harness.largest_kept = 0;
  return exact_error_study(harness, eps, n, Probes::fixed_and_cell_centres);
}

}  // namespace annulus::verify
