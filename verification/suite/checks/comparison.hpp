#pragma once

#include "checks/check.hpp"

namespace annulus::verify {

/// Tries the comparison principle on seeded random problems, and shrinks a counterexample.
void check_comparison_principle(Harness& harness, Evidence& finding);

}  // namespace annulus::verify
