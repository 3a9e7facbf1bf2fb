// Uniform convergence means two things: the largest error over eps falls with N, and at each N the
// error levels off as eps falls. `verify` and `rates` both judge it here.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "convergence/orders.hpp"

namespace annulus::verify::analysis {

/// Sound meshes give 0.2 to 0.9 at practical N, and a uniform mesh 0.
inline constexpr double least_uniform_order = 0.15;

/// The largest eps first.
using ErrorsByEps = std::map<double, ByResolution, std::greater<>>;

/// Over the grids that every eps has. A NaN wins.
ByResolution largest_over_eps(const ErrorsByEps& errors);

struct UniformOrder {
  enum class Symptom { none, slow, rises_with_n, grows_as_eps_falls };

  /// The lowest order that the table shows. Growth as eps falls counts as a negative one, that of
  /// its power of eps. NaN if a value is, or there are fewer than two common grids.
  double order;
  Symptom symptom;
  double eps;  ///< the row that decided
  std::string reason;
};

/// Errors within `noise` count as none.
UniformOrder judge_uniformity(const ErrorsByEps& errors, double least_order, double noise = 0);

}  // namespace annulus::verify::analysis
