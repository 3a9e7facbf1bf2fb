// What the library accepts, so that a caller can refuse a request before any work is done.
#pragma once

#include "annulus/solve.hpp"

namespace annulus {

/// The largest N or M. It leaves room to double a size twice in an int.
inline constexpr int max_cells = 1 << 24;

/// Checks a diffusion coefficient.
/// @throws InputError unless 2^-400 <= eps <= 2^100, where no weight overflows or underflows.
void validate_eps(double eps);

/// Checks the size of a grid.
/// @param n  Radial cells.
/// @param m  Angular cells.
/// @throws InputError unless N is a multiple of 4, M >= 4, and neither is past max_cells.
void validate_size(int n, int m);

/// An upper estimate of the memory for assembly and solve, in bytes.
/// @param options  Names the solver. The default counts as multigrid.
/// @param n, m     Radial and angular cells.
/// @throws InputError for an unknown solver.
double bytes_to_solve(const SolverOptions& options, int n, int m);

/// Checks that a solve can be attempted. The parameters are those of bytes_to_solve.
/// @throws InputError for an unknown solver, a bad size, or one that needs more memory than is
/// free.
void require_solvable_size(const SolverOptions& options, int n, int m);

}  // namespace annulus
