#pragma once

#include <map>

namespace annulus::verify::analysis {

/// An error or a value for each resolution, such as N or 1/h.
using ByResolution = std::map<double, double>;

inline ByResolution by_resolution(const std::map<int, double>& sequence) {
  return {sequence.begin(), sequence.end()};
}

/// The least-squares p in value ~ N^-p. NaN for fewer than two points.
double fitted_order(const ByResolution& sequence);

/// The lower of two fitted orders: from the largest value on, since coarser grids may miss a
/// feature altogether, and over the three finest grids, where a plateau would show. Infinite if
/// the finest value is within `noise`.
double sustained_order(const ByResolution& sequence, double noise);

/// Sound meshes give 0.2 to 0.9 at practical N, and a uniform mesh 0.
inline constexpr double least_uniform_order = 0.15;

}  // namespace annulus::verify::analysis
