#include "checks/case_verdict.hpp"

#include <algorithm>

namespace annulus::verify {

CaseVerdict case_verdict(Harness& harness, const std::vector<Outcome>& outcomes) {
  const std::vector<double>& own = harness.options().eps;
  const double eps = own.empty() ? harness.profile.typical_eps() : own.front();
  const Problem problem = harness.problem(eps);
  // A stated width stands for a different constant at each N.
  CaseVerdict verdict{harness.subject().name,
                      {},
                      "",
                      problem.widths.inner || problem.widths.outer ? std::nullopt : problem.layers,
                      !harness.subject().problem(eps).layers};
  // The first refutation stands. A check that could not measure takes back what another has shown.
  std::optional<UniformityVerdict> held;
  const auto rank = [](const UniformityVerdict& v) {
    return v.verdict == Uniformity::shown ? 0 : 1 + static_cast<int>(v.verdict);
  };
  for (const Outcome& outcome : outcomes) {
    if (outcome.uniformity && (!held || rank(*outcome.uniformity) > rank(*held)))
      held = outcome.uniformity;
    if (!outcome.study || !outcome.is_study_over_eps) continue;
    for (const Study::Row& row : outcome.study->rows) {
      const auto& [n, error] = *row.values.rbegin();
      if (std::ranges::count(own, row.eps) != 0) verdict.errors.push_back({row.eps, n, error});
    }
  }
  if (held) verdict.uniformity = *held;
  verdict.is_papers_flow = harness.profile.flows_along_x();
  if (!verdict.is_papers_flow && verdict.uniformity.verdict == Uniformity::shown)
    verdict.uniformity.reason = "measured, not proved: " + verdict.uniformity.reason;
  return verdict;
}

}  // namespace annulus::verify
