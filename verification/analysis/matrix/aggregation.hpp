#pragma once

#include "sparse/sparse_rows.hpp"

namespace annulus::verify::analysis {

/// Roughly solves A v = 1 by BiCGSTAB with aggregation multigrid, in time proportional to the size
/// for the matrices of diffusion and convection. Elsewhere the result may be useless.
Eigen::VectorXd solve_for_ones(const SparseRows& a);

/// One Gauss-Seidel sweep. `diagonal` is that of `a`.
void gauss_seidel(const SparseRows& a, const Eigen::VectorXd& diagonal, const Eigen::VectorXd& rhs,
                  bool is_forward, Eigen::VectorXd& x);

}  // namespace annulus::verify::analysis
