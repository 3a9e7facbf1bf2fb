// Every solver is an iteration on the recomputed residual, so one stopping rule judges them all.
#pragma once

#include <memory>
#include <span>

#include "annulus/solve.hpp"

namespace annulus {

struct Step {
  double update;     ///< the largest change of u
  double magnitude;  ///< max|u| afterwards
  int iterations;    ///< the solver's own count
};

/// Construction is the solver's set-up. It and `improve` throw ComputeError on failure. The
/// system must outlive the iteration.
class Iteration {
 public:
  Iteration() = default;
  Iteration(const Iteration&) = delete;
  Iteration& operator=(const Iteration&) = delete;
  virtual ~Iteration() = default;

  /// Forgets what it learnt from an earlier right-hand side.
  virtual void restart() {}

  /// Moves u, whose boundary values are set, towards the solution of A u = rhs.
  virtual Step improve(std::span<const double> rhs, std::span<double> u) = 0;

  /// Another step right after one of these or of `improve`. It may reuse that step's residual, and
  /// so inherit its rounding; the stopping rule never trusts it.
  virtual Step carry_on(std::span<const double> rhs, std::span<double> u) {
    return improve(rhs, u);
  }

  /// The largest scaled residual, from the system itself.
  [[nodiscard]] virtual double residual_norm(std::span<const double> rhs,
                                             std::span<const double> u) const = 0;
};

/// Iterates from zero until the error is below `options.tolerance`, or progress stops.
Solution iterate(Iteration& iteration, const System& system, std::span<const double> rhs,
                 const SolverOptions& options);

}  // namespace annulus
