// The layers that a problem has at small eps, found without any method.
#pragma once

#include <vector>

#include "annulus/problem.hpp"

namespace annulus::verify {

/// At one point of a wall, u differs from its limit by height * exp(-rate * distance / eps).
struct BoundaryLayer {
  bool is_inner;
  double theta;
  double height;  ///< as a fraction of the highest on that wall
  double rate;
};

/// From `exact` if it is not null, and otherwise by following the flow, which must be along x.
/// Parts under 1 % of their wall's highest are left out: the data fade there, and with them what a
/// mesh could miss.
std::vector<BoundaryLayer> find_boundary_layers(const Problem& problem, const Function* exact,
                                                double noise);

}  // namespace annulus::verify
