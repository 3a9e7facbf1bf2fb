#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <span>

namespace annulus {

inline constexpr double two_pi = 2 * std::numbers::pi;
inline constexpr double unit_roundoff = std::numeric_limits<double>::epsilon() / 2;
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// Like std::max, but a NaN on either side wins.
inline double worse(double a, double b) { return std::isnan(a) || a > b ? a : b; }

/// |x| as an integer with the same order, in which NaN is largest. Maxima of these vectorise.
inline std::int64_t magnitude_bits(double x) { return std::bit_cast<std::int64_t>(std::abs(x)); }
inline std::int32_t magnitude_bits(float x) { return std::bit_cast<std::int32_t>(std::abs(x)); }

/// NaN if any value is.
inline double max_abs(std::span<const double> values) {
  std::int64_t largest = 0;
  for (const double value : values) largest = std::max(largest, magnitude_bits(value));
  return std::bit_cast<double>(largest);
}

/// value / scale, where 0 / 0 is 0.
inline double relative(double value, double scale) { return value == 0 ? 0 : value / scale; }

/// The slope at u0 of the parabola through u0, u1 and u2, which lie `first` and then `second`
/// further back.
inline double slope_at_end(double u0, double u1, double u2, double first, double second) {
  const double near = (u0 - u1) / first;
  const double far = (u1 - u2) / second;
  return near + (near - far) * first / (first + second);
}

}  // namespace annulus
