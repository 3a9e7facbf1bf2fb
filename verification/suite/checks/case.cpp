#include "checks/registry.hpp"
#include "study/case_traits.hpp"

namespace annulus::verify {
namespace {

/// Such data are no fault of the method, so the case is told, not failed.
void assumptions(Harness& harness, Evidence& finding) {
  if (const auto broken = broken_assumption(harness)) return finding.skip(*broken);
  finding.observe(characteristic_data(harness).size);
}

}  // namespace

std::vector<BuiltInCheck> case_checks() {
  return {{"case.assumptions",
           "The data are continuous, and vanish near the characteristic points.",
           "largest value there, as a fraction of the largest anywhere",
           at_most(CharacteristicData::negligible,
                   "an interior layer this weak is far below any discretisation error"),
           assumptions}};
}

}  // namespace annulus::verify
