#include "audit/record.hpp"

#include "annulus/error.hpp"
#include "checks/check.hpp"
#include "checks/sweep.hpp"
#include "study/case_traits.hpp"
#include "study/double_mesh.hpp"
#include "study/exact_error.hpp"
#include "support/numeric.hpp"

namespace annulus::verify {
namespace {

SampleRecord record_sample(Workbench& bench, const Sample& sample) {
  const auto [eps, n, m] = sample;
  SampleRecord record{eps, bench.pipeline().grid(bench.problem(eps), n, m), {}};
  NodeValues unknown{};
  unknown.fill(not_a_number);
  record.nodes.assign(record.grid.size(), unknown);
  try {
    const System system = bench.system(eps, n, m);
    const Field a = nodal_values(bench.problem(eps).a, record.grid);
    for (std::size_t k = 0; k < record.nodes.size(); ++k) {
      const auto [w, e, s, t] = system.weights(k);
      record.nodes[k] = {a.values[k], w, e, s, t, system.b(k), system.rhs[k], not_a_number};
    }
    const auto solution = bench.solution(eps, n, m);
    for (std::size_t k = 0; k < record.nodes.size(); ++k)
      record.nodes[k][column::u] = solution->field.values[k];
  } catch (const ComputeError&) {  // NOLINT(bugprone-empty-catch): the NaN records it
  }
  return record;
}

Study record_study(Workbench& bench, const std::vector<double>& eps, const std::vector<int>& sizes,
                   decltype(double_mesh_study)* run) {
  Study study;
  for (const double value : bench.allowed(eps)) {
    try {
      study.rows.push_back(run(bench, {value}, sizes).rows.at(0));
    } catch (const ComputeError&) {
      Study::Row& row = study.rows.emplace_back(Study::Row{value, {}});
      for (const int n : sizes) row.values[n] = not_a_number;
    }
  }
  return study;
}

}  // namespace

CaseRecord record_case(Workbench& bench) {
  CaseRecord record{bench.subject().name};
  // Both transition points are at their caps for the first eps, and neither is for the last two.
  for (const Sample& sample :
       samples(bench, {diffusive_eps(bench), 0x1p-4, 0x1p-6, 0x1p-10, 0x1p-20, 0x1p-100},
               {{16, 16}, {20, 7}})) {
    record.samples.push_back(record_sample(bench, sample));
  }
  const std::vector<double> eps{1, 0x1p-4, 0x1p-8, 0x1p-12, 0x1p-20};
  record.differences = record_study(bench, eps, doublings(16, 128), double_mesh_study);
  if (bench.subject().exact)
    record.errors = record_study(bench, eps, doublings(16, 128), exact_error_study);
  for (const Outcome& outcome : run_selected(bench)) {
    const CheckResult& r = outcome.result;
    // It would call every change broken, and the study above says more.
    if (r.name.ends_with("/published.differences")) continue;
    record.checks.push_back({r.name, std::string(to_text(r.status)), r.value, r.limit});
  }
  return record;
}

AuditRecord record_baseline(const Pipeline& pipeline, int threads) {
  AuditRecord baseline;
  for (const char* name : {"table1", "table2", "smooth"}) {
    Workbench bench(load_case(name), pipeline, {.threads = threads});
    CaseRecord& record = baseline.cases.emplace_back(CaseRecord{name});
    for (const Sample& sample :
         {Sample{1, 4, 7}, {0x1p-5, 8, 5}, {0x1p-20, 8, 5}, {0x1p-100, 8, 4}}) {
      record.samples.push_back(record_sample(bench, sample));
    }
    record.differences =
        record_study(bench, {1, 0x1p-6, 0x1p-20}, doublings(16, 128), double_mesh_study);
  }
  return baseline;
}

}  // namespace annulus::verify
