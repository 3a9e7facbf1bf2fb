#pragma once

#include <memory>
#include <span>
#include <string>

#include "solver/iteration.hpp"

namespace annulus {

/// Set-up and solve as two steps, for many right-hand sides. The system must outlive it.
class Solver {
 public:
  Solver(const System& system, SolverOptions options);

  /// `rhs` is laid out like System::rhs.
  Solution solve(std::span<const double> rhs);

 private:
  void set_up();

  const System& system_;
  SolverOptions options_;
  std::unique_ptr<Iteration> iteration_;  ///< null if the set-up failed
  std::string message_;
};

/// An upper estimate of the memory for assembly and solve. Rejects an unknown solver's name.
double bytes_to_solve(const SolverOptions& options, int n, int m);

/// Throws InputError for a size that is invalid or cannot fit, before anything is allocated.
void require_solvable_size(const SolverOptions& options, int n, int m);

}  // namespace annulus
