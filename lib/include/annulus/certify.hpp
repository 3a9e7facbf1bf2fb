// A proved bound on a solver's error. If A has the M-matrix signs, v > 0 and A v >= |residual| row
// by row, then |error| <= v. A solver only proposes v: the inequalities are checked with every
// rounding bounded. The bound says nothing about the error of the discretisation.
#pragma once

#include <limits>
#include <span>
#include <string>

#include "annulus/solver.hpp"

namespace annulus {

/// The proof's result.
struct Certificate {
  /// A bound on |U - the exact solution of the stored system| at every node; infinite if none.
  double bound = std::numeric_limits<double>::infinity();
  int i = 0, j = 0;        ///< the node at which the bound is largest
  std::string obstacle{};  ///< why there is no bound; empty if there is one
};

/// Proves a bound for a field, wherever that came from. It costs two solves.
/// @param solver  Set up for the matrix.
/// @param rhs     The right-hand side that the field should solve, such as System::rhs.
/// @param field   The approximate solution.
/// @throws InputError unless `rhs` and `field` have one value for each node.
Certificate certify(Solver& solver, std::span<const double> rhs, const Field& field);

/// Whether every weight of the system, and b, is finite and not negative.
bool has_m_matrix_signs(const System& system);

}  // namespace annulus
