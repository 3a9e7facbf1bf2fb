#pragma once

#include <string>

#include "solver/solver.hpp"
#include "support/numeric.hpp"

namespace annulus::verify {

struct Certificate {
  /// A proved bound on |U - the exact solution of the stored system|, over all nodes.
  double bound = infinity;
  int i = 0, j = 0;        ///< where it is attained
  std::string obstacle{};  ///< why there is none
};

/// If A has the M-matrix signs, v > 0 and A v >= |residual| row by row, then |error| <= v. The
/// solver only proposes v: the inequalities are checked with every rounding bounded.
Certificate certify_solution(const System& system, Solver& solver, const Field& field);

/// Whether every weight, and b, is finite and not negative.
bool has_m_matrix_signs(const System& system);

}  // namespace annulus::verify
