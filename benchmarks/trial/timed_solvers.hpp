#pragma once

#include <functional>
#include <string>
#include <vector>

#include "annulus/solve.hpp"

namespace annulus::benchmarks {

struct TimedSolution {
  Solution solution;
  double seconds;
};

struct TimedSolver {
  std::string name;
  /// Set-up and solve, from a matrix in the solver's own format. A peer gets one call, which stops
  /// when its residual has fallen by `options.tolerance`, without the checks that ours pay for.
  std::function<TimedSolution(const System&, const SolverOptions& options)> solve;
};

std::vector<TimedSolver> timed_solvers();

}  // namespace annulus::benchmarks
