#pragma once

#include <memory>
#include <span>

#include "system/sparse.hpp"

namespace annulus {

/// A library's solver for the row-scaled matrix (RowScale::unit). Construction is its set-up. It
/// may throw ComputeError, and its answer is not trusted.
class Corrector {
 public:
  Corrector() = default;
  Corrector(const Corrector&) = delete;
  Corrector& operator=(const Corrector&) = delete;
  virtual ~Corrector() = default;

  /// Both vectors hold the interior nodes alone. Returns the iterations that it took.
  virtual int correct(std::span<const double> residual, std::span<double> correction) = 0;
};

/// `tolerance` is the reduction of the residual at which the library stops. They may take over the
/// contents of `matrix`.
std::unique_ptr<Corrector> make_umfpack(SparseRows<double>& matrix, double tolerance);
std::unique_ptr<Corrector> make_bicgstab(SparseRows<double>& matrix, double tolerance);
std::unique_ptr<Corrector> make_gmres(SparseRows<double>& matrix, double tolerance);

}  // namespace annulus
