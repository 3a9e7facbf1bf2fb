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
  bool is_yardstick = false;  ///< solves are stated in multiples of its time
};

const std::vector<Stage>& stages();

}  // namespace annulus::benchmarks
