#pragma once

#include <string>
#include <vector>

#include "suite.hpp"

namespace annulus::benchmarks {

struct Target {
  std::string measure;
  double value, limit;
  bool is_minimum;

  [[nodiscard]] bool is_met() const { return is_minimum ? value >= limit : value <= limit; }
};

/// Those whose trials all ran, at the N for which the target is set. A trial of ours that failed
/// gives NaN, which misses.
std::vector<Target> judged_targets(const Suite& suite);

}  // namespace annulus::benchmarks
