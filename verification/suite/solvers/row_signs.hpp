#pragma once

#include "annulus/system.hpp"
#include "solvers/solver_under_test.hpp"

namespace annulus::verify {

/// Rows are stored as differences, so their sums are exact and the proof has no rounding.
MatrixFindings inspect_rows(const System& system, double eps);

}  // namespace annulus::verify
