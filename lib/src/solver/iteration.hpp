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
  explicit Iteration(const System& system) : system_(system) {}
  Iteration(const Iteration&) = delete;
  Iteration& operator=(const Iteration&) = delete;
  virtual ~Iteration() = default;

  /// Sets u to its boundary values and zero, and forgets any earlier right-hand side.
  virtual void start(std::span<const double> rhs, std::span<double> u);

  /// Moves u towards the solution of A u = rhs. Nothing else may change them between steps.
  virtual Step improve(std::span<const double> rhs, std::span<double> u) = 0;

  /// The largest scaled residual, from the system itself.
  [[nodiscard]] virtual double residual_norm(std::span<const double> rhs,
                                             std::span<const double> u);

  [[nodiscard]] const System& system() const { return system_; }

 protected:
  /// What `start` does to line j.
  void start_line(int j, std::span<const double> rhs, std::span<double> u) const;

 private:
  const System& system_;
};

/// Iterates from zero until the error is below `options.tolerance`, or progress stops.
Solution iterate(Iteration& iteration, std::span<const double> rhs, const SolverOptions& options);

}  // namespace annulus
