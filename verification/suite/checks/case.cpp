#include "checks/conditions.hpp"
#include "checks/exact_data.hpp"
#include "checks/registry.hpp"

namespace annulus::verify {
namespace {

/// Such data are no fault of the method, so the case is told, not failed.
SkipReason unless_assumed(Harness& harness) { return harness.profile.assumptions().broken; }

void assumptions(Harness& harness, Evidence& finding) {
  finding.observe(harness.profile.assumptions().at_characteristic_points);
}

void exact_data(Harness& harness, Evidence& finding) {
  const DataMismatch mismatch = exact_data_mismatch(harness);
  finding.observe(mismatch.size);
  if (!finding.is_within_limit()) finding.note(mismatch.description);
}

}  // namespace

std::vector<BuiltInCheck> case_checks() {
  return {
      for_any_solver(
          {"case.assumptions",
           "The data are continuous, and vanish near the characteristic points.",
           "largest value there, as a fraction of the largest anywhere",
           always(at_most(Assumptions::negligible,
                          "an interior layer this weak is far below any discretisation error")),
           assumptions, Sort::any_method, unless_assumed}),
      for_any_solver(
          {"case.exact-data",
           "The given f and boundary data are those that the exact solution implies.",
           "largest difference, as a fraction of those data",
           always(at_most(DataMismatch::negligible,
                          "constants typed to seven digits pass, and no grid here could see less")),
           exact_data, Sort::any_method, unless_exact,
           "The case is at fault, not the method. Correct that key, or leave it out, and it is "
           "derived from exact.u."})};
}

}  // namespace annulus::verify
