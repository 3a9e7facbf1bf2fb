#include "audit/record.hpp"

#include "annulus/error.hpp"
#include "checks/check.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "study/case_traits.hpp"
#include "study/double_mesh.hpp"
#include "study/exact_error.hpp"

namespace annulus::verify::regression {
namespace {

SampleRecord record_sample(Harness& harness, const Sample& sample) {
  const auto [eps, n, m] = sample;
  SampleRecord record{eps, harness.pipeline().grid(harness.problem(eps), n, m), {}};
  NodeValues unknown{};
  unknown.fill(not_a_number);
  record.nodes.assign(record.grid.size(), unknown);
  try {
    const System system = harness.system(eps, n, m);
    const Field a = nodal_values(harness.problem(eps).a, record.grid);
    for (std::size_t k = 0; k < record.nodes.size(); ++k) {
      const auto [w, e, s, t] = system.weights(k);
      record.nodes[k] = {a.values[k], w, e, s, t, system.b(k), system.rhs[k], not_a_number};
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

}  // namespace

CaseRecord record_case(Harness& harness) {
  CaseRecord record{harness.subject().name};
  // Both transition points are at their caps for the first eps, and neither is for the last two.
  for (const Sample& sample :
       samples(harness, {diffusive_eps(harness), 0x1p-4, 0x1p-6, 0x1p-10, 0x1p-20, 0x1p-100},
               {{16, 16}, {20, 7}})) {
    record.samples.push_back(record_sample(harness, sample));
  }
  const std::vector<double> eps{1, 0x1p-4, 0x1p-8, 0x1p-12, 0x1p-20};
  record.differences = record_study(harness, eps, doublings(16, 128), double_mesh_study);
  if (harness.subject().exact)
    record.errors = record_study(harness, eps, doublings(16, 128), exact_error_study);
  for (const Outcome& outcome : run_selected(harness)) {
    const CheckResult& r = outcome.result;
    // It would call every change broken, and the study above says more.
    if (r.name.ends_with("/published.differences")) continue;
    record.checks.push_back({r.name, r.status, r.value, r.limit});
  }
  return record;
}

AuditRecord record_baseline(const Pipeline& pipeline, int threads) {
  AuditRecord baseline;
  for (const char* name : {"table1", "table2", "smooth"}) {
    Harness harness(load_case(name), pipeline, {.threads = threads});
    CaseRecord& record = baseline.cases.emplace_back(CaseRecord{name});
    for (const Sample& sample :
         {Sample{1, 4, 7}, {0x1p-5, 8, 5}, {0x1p-20, 8, 5}, {0x1p-100, 8, 4}}) {
      record.samples.push_back(record_sample(harness, sample));
    }
    record.differences =
        record_study(harness, {1, 0x1p-6, 0x1p-20}, doublings(16, 128), double_mesh_study);
  }
  return baseline;
}

}  // namespace annulus::verify::regression
