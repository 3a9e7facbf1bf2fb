#pragma once

#include <functional>
#include <map>
#include <vector>

namespace annulus::verify::analysis {

/// An error or a value for each resolution, such as N or 1/h.
using ByResolution = std::map<double, double>;

/// The largest eps first.
using ErrorsByEps = std::map<double, ByResolution, std::greater<>>;

inline ByResolution by_resolution(const std::map<int, double>& sequence) {
  return {sequence.begin(), sequence.end()};
}

/// The least-squares p in value ~ N^-p. NaN for fewer than two points.
double fitted_order(const ByResolution& sequence);

/// The order of each step from one grid to the next, the coarsest first.
std::vector<double> step_orders(const ByResolution& sequence);

/// Over the grids that every eps has. A NaN wins.
ByResolution largest_over_eps(const ErrorsByEps& errors);

}  // namespace annulus::verify::analysis
