// Tells rounding from change. A value may move by a fraction of its *scale*: the size of the terms
// that it is computed from, which stays large where the value itself cancels to nothing.
#pragma once

#include <array>
#include <functional>

#include "audit/record.hpp"

namespace annulus::verify::regression {

enum class Stage { mesh, stencil, rhs, solution, study };
inline constexpr std::array stage_names{"mesh", "stencil", "rhs", "solution", "study"};

inline constexpr int everywhere = -1;

/// One value in both records.
struct Pair {
  Stage stage;
  const char* quantity;
  double before, after;
  double scale;
  int i, j;  ///< either may be `everywhere`; for the study, i is N

  /// What is not finite equals what is not finite: a file stores both as null.
  [[nodiscard]] bool is_identical() const;
  /// (after - before) / scale; infinite if just one of them is finite.
  [[nodiscard]] double change() const;
  /// `accuracy` is that of the solves.
  [[nodiscard]] bool is_rounding(double accuracy) const;
};

void for_each_pair(const SampleRecord& before, const SampleRecord& after,
                   const std::function<void(const Pair&)>& visit);

}  // namespace annulus::verify::regression
