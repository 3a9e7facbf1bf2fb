// Whether a problem's data are what the paper assumes. No method has a say in it.
#pragma once

#include <optional>
#include <string>

#include "annulus/problem.hpp"

namespace annulus::verify {

inline constexpr const char* other_flow = "the paper assumes a flow along x that never stops";

struct Assumptions {
  /// An interior layer this weak is far below any discretisation error.
  static constexpr double negligible = 1e-8;

  bool has_no_data = false;  ///< so the solution is zero
  /// Says where the data jump, if they do. Next to a jump no order can be expected.
  std::optional<std::string> jump{};
  /// The largest of the data near |y| = R1 and |y| = R2, as a fraction of their largest anywhere.
  double at_characteristic_points = 0;
  /// Says which assumption the data break, if any.
  std::optional<std::string> broken{};
};

/// `noise` is the rounding error of the boundary data.
Assumptions inspect_data(const Problem& problem, double noise);

}  // namespace annulus::verify
