// Each stage of the method as a piece of work to repeat, for every way of measuring it.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "annulus/problem.hpp"

namespace annulus::benchmarks {

/// The error that every solver must reach, as a fraction of max|U|.
inline constexpr double accuracy = 1e-9;

struct Work {
  std::function<void()> run;
  /// Optional: figures of the last run. Throws ComputeError if its result is wrong.
  std::function<std::map<std::string, double>()> inspect{};
};

struct Stage {
  std::string name;
  /// Does all that comes before the stage, on N = M = n.
  Work (*prepare)(const Problem& table1, int n);
};

const std::vector<Stage>& stages();

/// The limit for any cycle: reads the system and U, and writes the residual, once.
Work residual_pass(const Problem& problem, int n);

/// Computes the paper's Tables 1 and 2 up to their column `n`.
void both_tables(int n, int threads);

}  // namespace annulus::benchmarks
