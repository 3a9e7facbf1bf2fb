#pragma once

#include <functional>
#include <string>
#include <vector>

#include "annulus/solve.hpp"

namespace annulus::benchmarks {

struct TimedSolver {
  std::string name;
  /// Set-up and solve. A peer gets one call, which stops when its residual has fallen by
  /// `options.tolerance`, without the checks that our own solvers pay for.
  std::function<Solution(const System&, const SolverOptions& options)> solve;
};

std::vector<TimedSolver> timed_solvers();

}  // namespace annulus::benchmarks
