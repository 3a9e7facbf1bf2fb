#include "audit/record.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "annulus/error.hpp"
#include "checks/check.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "study/double_mesh.hpp"
#include "study/exact_error.hpp"
#include "study/location.hpp"
#include "study/probe_grid.hpp"

namespace annulus::verify::regression {
namespace {

/// 21 rings, the circles among them, on every eighth line.
std::pair<Grid, std::vector<std::size_t>> choice_of(const Grid& points) {
  Grid grid;
  grid.n = 20;
  const auto ring = [&](int i) {
    return static_cast<int>(std::lround(1.0 * i * points.n / grid.n));
  };
  for (int i = 0; i <= grid.n; ++i) {
    for (const auto array : {&Grid::radius, &Grid::inner_distance, &Grid::outer_distance})
      (grid.*array).push_back((points.*array)[ring(i)]);
    if (i > 0)
      grid.width.push_back(
          std::accumulate(points.width.begin() + ring(i - 1), points.width.begin() + ring(i), 0.0));
  }
  constexpr int stride = 8;
  grid.angle_step = stride * points.angle_step;
  std::vector<std::size_t> indices;
  for (int j = 0; j < points.m; j += stride, ++grid.m) {
    for (const auto array : {&Grid::theta, &Grid::cos, &Grid::sin})
      (grid.*array).push_back((points.*array)[j]);
    for (int i = 0; i <= grid.n; ++i) indices.push_back(points.index(ring(i), j));
  }
  return {grid, indices};
}

SampleRecord record_outside_sample(Harness& harness, double eps, int n) {
  const auto [grid, indices] = choice_of(outside_points(harness.problem(eps)));
  NodeValues unknown{};
  unknown.fill(not_a_number);
  SampleRecord record{eps, grid, std::vector(indices.size(), unknown), n};
  try {
    const Field u = harness.solve(harness.problem(eps), n, n);
    for (std::size_t k = 0; k < indices.size(); ++k)
      record.nodes[k][column::u] = u.values[indices[k]];
  } catch (const ComputeError&) {  // NOLINT(bugprone-empty-catch): the NaN records it
  }
  return record;
}

SampleRecord record_sample(Harness& harness, const Sample& sample) {
  const auto [eps, n, m] = sample;
  if (harness.is_outside()) return record_outside_sample(harness, eps, n);
  SampleRecord record{eps, harness.pipeline().grid(harness.problem(eps), n, m), {}};
  NodeValues unknown{};
  unknown.fill(not_a_number);
  record.nodes.assign(record.grid.size(), unknown);
  try {
    const System system = harness.system(eps, n, m);
    const Field vx = nodal_values(harness.problem(eps).flow().x, record.grid);
    const Field vy = nodal_values(harness.problem(eps).flow().y, record.grid);
    for (std::size_t k = 0; k < record.nodes.size(); ++k) {
      const auto [w, e, s, t] = system.weights(k);
      record.nodes[k] = {std::hypot(vx.values[k], vy.values[k]),
                         w,
                         e,
                         s,
                         t,
                         system.b(k),
                         system.rhs[k],
                         not_a_number};
    }
    const auto solution = harness.solution(eps, n, m);
    for (std::size_t k = 0; k < record.nodes.size(); ++k)
      record.nodes[k][column::u] = solution->field.values[k];
  } catch (const ComputeError&) {  // NOLINT(bugprone-empty-catch): the NaN records it
  }
  return record;
}

Study record_study(Harness& harness, const std::vector<double>& eps, const std::vector<int>& sizes,
                   Study (*run)(Harness&, const std::vector<double>&, const std::vector<int>&)) {
  Study study;
  for (const double value : harness.allowed(eps)) {
    try {
      study.rows.push_back(run(harness, {value}, sizes).rows.at(0));
    } catch (const ComputeError&) {
      Study::Row& row = study.rows.emplace_back(Study::Row{value, {}});
      for (const int n : sizes) row.values[n] = not_a_number;
    }
  }
  return study;
}

Study errors_at_fixed_probes(Harness& harness, const std::vector<double>& eps,
                             const std::vector<int>& n) {
  return exact_error_study(harness, eps, n, Probes::fixed);
}

/// An eps at which the layers are about as wide as the annulus. Like all of a record's, it is
/// absolute, so that the samples of every release can be compared.
double diffusive_eps(Harness& harness) {
  const double typical = std::max(0x1p-10, harness.subject().smallest_eps);
  const Problem& problem = harness.problem(typical);
  const double eps =
      harness.profile.alpha(typical) * (problem.outer_radius - problem.inner_radius) / 4;
  return harness.allowed({std::exp2(std::max(0.0, std::ceil(std::log2(eps))))}).front();
}

}  // namespace

std::string SampleRecord::region(int i) const {
  if (outside_n == 0 || i == 0 || i == grid.n) return region_name(i, grid.n);
  return 2 * i < grid.n ? "inner half" : "outer half";
}

CaseRecord record_case(const Case& subject, const Method& method, const Options& options) {
  const Pipeline pipeline{method};
  Harness harness(subject, pipeline, options);
  std::vector<Size> sizes{{16, 16}};
  if (!harness.is_outside()) sizes.push_back({20, 7});
  CaseRecord record{harness.subject().name};
  // Both transition points are at their caps for the first eps, and neither is for the last two.
  for (const Sample& sample : samples(
           harness.allowed({diffusive_eps(harness), 0x1p-4, 0x1p-6, 0x1p-10, 0x1p-20, 0x1p-100}),
           sizes)) {
    record.samples.push_back(record_sample(harness, sample));
  }
  const std::vector<double> eps{1, 0x1p-4, 0x1p-8, 0x1p-12, 0x1p-20};
  const auto up_to = [&](int last) { return doublings(std::min(16, last), std::min(128, last)); };
  record.differences =
      record_study(harness, eps, up_to(harness.largest_n() / 2), double_mesh_study);
  if (subject.exact)
    record.errors = record_study(harness, eps, up_to(harness.largest_n()), errors_at_fixed_probes);
  Harness judged(subject, pipeline, options, Background::removed);
  for (const Outcome& outcome : run_selected(judged)) {
    const CheckResult& r = outcome.result;
    // It would call every change broken, and the study above says more.
    if (r.name.ends_with("/published.differences")) continue;
    record.checks.push_back({r.name, r.status, r.value, r.limit, revision_of(r.name)});
  }
  return record;
}

AuditRecord record_baseline(const Pipeline& pipeline, int threads) {
  if (pipeline.outside)
    throw InputError(
        "a baseline holds meshes and rows; audit an outside solver with `audit record` and `audit "
        "compare`");
  AuditRecord baseline;
  for (const char* name : {"table1", "table2", "smooth"}) {
    Harness harness(load_case(name), pipeline, {.threads = threads});
    CaseRecord& record = baseline.cases.emplace_back(CaseRecord{name});
    for (const Sample& sample :
         {Sample{1, 4, 7}, {0x1p-5, 8, 5}, {0x1p-20, 8, 5}, {0x1p-100, 8, 4}}) {
      if (sample.eps >= harness.least_eps())
        record.samples.push_back(record_sample(harness, sample));
    }
    record.differences =
        record_study(harness, {1, 0x1p-6, 0x1p-20}, doublings(16, 128), double_mesh_study);
  }
  baseline.claims = pipeline.method.claims;
  return baseline;
}

void add_other_built_in_rules(AuditRecord& baseline) {
  const auto add = [&](const std::string& rule, const Method& method) {
    Harness harness(load_case("table2"), Pipeline{method}, {});
    CaseRecord& record = baseline.cases.emplace_back(CaseRecord{"table2 with the " + rule});
    // A centred stencil's solution is too ill-conditioned to store at a smaller eps.
    for (const Sample& sample : {Sample{1, 4, 7}, {0x1p-5, 8, 5}, {0x1p-10, 12, 4}})
      record.samples.push_back(record_sample(harness, sample));
  };
  const Method paper;
  for (const Mesh& mesh : built_in_meshes()) {
    if (mesh.rules != paper.mesh.rules) add(mesh.name + " mesh", {.mesh = mesh});
  }
  for (const Stencil& stencil : built_in_stencils()) {
    if (stencil.rules != paper.stencil.rules) add(stencil.name + " stencil", {.stencil = stencil});
  }
}

}  // namespace annulus::verify::regression
