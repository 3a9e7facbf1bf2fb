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

/// The fitted order over the three finest grids. Where the last step falls at under half that rate,
/// the values have stalled or grown, and it is the order of that step.
double finest_order(const ByResolution& sequence);

/// The lower of the finest order, and the fitted one from the largest value on, since coarser grids
/// may miss a feature altogether. It is lower still if the values are heading for a plateau.
/// Infinite if the finest value is within `noise`.
double sustained_order(const ByResolution& sequence, double noise);

}  // namespace annulus::verify::analysis
