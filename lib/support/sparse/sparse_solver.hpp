#pragma once

#include <memory>
#include <span>

#include "sparse/sparse_rows.hpp"

namespace annulus {

/// A library's solver for a matrix whose rows are scaled to 1. Construction is its set-up. It
/// may throw ComputeError, and its answer is not trusted.
class SparseSolver {
 public:
  SparseSolver() = default;
  SparseSolver(const SparseSolver&) = delete;
  SparseSolver& operator=(const SparseSolver&) = delete;
  virtual ~SparseSolver() = default;

  /// Returns the iterations that it took.
  virtual int solve(std::span<const double> rhs, std::span<double> x) = 0;
};

/// `tolerance` is the reduction of the residual at which the library stops. They may take over the
/// contents of `matrix`.
std::unique_ptr<SparseSolver> make_umfpack(SparseRows& matrix, double tolerance);
std::unique_ptr<SparseSolver> make_bicgstab(SparseRows& matrix, double tolerance);
std::unique_ptr<SparseSolver> make_gmres(SparseRows& matrix, double tolerance);

}  // namespace annulus
