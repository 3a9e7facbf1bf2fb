#pragma once

#include <vector>

#include "annulus/verify/study.hpp"
#include "study/harness.hpp"

namespace annulus::verify {

/// An outside solver's errors: against the exact solution, or else against our own most accurate
/// built-in rules on a grid four times as fine.
Study reference_error_study(Harness& harness, const std::vector<double>& eps,
                            const std::vector<int>& n);

}  // namespace annulus::verify
