#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace annulus {

/// There must be a value. Boost.Math has one, in a header that takes seconds to compile.
inline double median_of(std::span<const double> values) {
  std::vector<double> copy(values.begin(), values.end());
  const auto middle = copy.begin() + std::ssize(copy) / 2;
  std::nth_element(copy.begin(), middle, copy.end());
  return copy.size() % 2 == 1 ? *middle : (*std::max_element(copy.begin(), middle) + *middle) / 2;
}

}  // namespace annulus
