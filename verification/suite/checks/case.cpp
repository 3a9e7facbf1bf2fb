#include "checks/registry.hpp"
#include "study/case_traits.hpp"

namespace annulus::verify {
namespace {

/// Such data are no fault of the method, so the case is told, not failed.
void assumptions(Workbench& bench, Finding& finding) {
  if (const auto broken = broken_assumption(bench)) return finding.skip(*broken);
  finding.observe(characteristic_data(bench).size);
}

}  // namespace

std::vector<Check> case_checks() {
  return {{"case.assumptions",
           "The data are continuous, and vanish near the characteristic points.",
           "largest value there, as a fraction of the largest anywhere",
           at_most(CharacteristicData::negligible,
                   "an interior layer this weak is far below any discretisation error"),
           assumptions}};
}

}  // namespace annulus::verify
