#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checks/outcome.hpp"
#include "study/harness.hpp"

namespace annulus::verify {

/// What a run says of one case as a whole.
struct CaseVerdict {
  std::string name;
  UniformityVerdict uniformity{};
  std::string error{};  ///< why it could not be read or evaluated; it then has no checks
  std::optional<LayerConstants> constants{};
  bool are_constants_estimated = false;
  /// At each of the user's own values of eps: the error or difference on the finest grid.
  struct AtEps {
    double eps;
    int n;
    double error;
  };
  std::vector<AtEps> errors{};
  bool is_papers_flow = true;  ///< if not, no theorem stands behind its uniformity
};

CaseVerdict case_verdict(Harness& harness, const std::vector<Outcome>& outcomes);

}  // namespace annulus::verify
