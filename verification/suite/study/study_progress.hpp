#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <vector>

#include "study/harness.hpp"

namespace annulus::verify {

/// Tells the harness how far a study has got, by the unknowns that it has solved for. An outside
/// solver's solves are all run here, at the start, since a study would take one eps's in turn.
class StudyProgress {
 public:
  StudyProgress(Harness& harness, const std::vector<double>& eps, const std::vector<int>& sizes)
      : harness_(harness) {
    for (const int size : sizes) total_ += static_cast<double>(cost(size) * std::ssize(eps));
    if (harness.is_outside()) harness.solve_ahead(eps, sizes, [this](int size) { solved(size); });
  }

  /// Any thread may call it.
  void solved(int size) {
    harness_.progress(std::min(1.0, static_cast<double>(done_ += cost(size)) / total_));
  }

 private:
  static std::int64_t cost(int size) { return std::int64_t{size} * size; }

  Harness& harness_;
  double total_ = 0;
  std::atomic<std::int64_t> done_ = 0;
};

}  // namespace annulus::verify
