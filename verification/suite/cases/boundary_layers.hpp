// The layers that a problem has at small eps, found without any method.
#pragma once

#include <optional>
#include <vector>

#include "geometry/domain.hpp"

namespace annulus::verify {

/// At one point of a wall, u differs from its limit by height * exp(-rate * distance / eps).
struct BoundaryLayer {
  Wall wall;
  Point where;
  double height;
  double rate;
  double share = 0;  ///< its height, as a fraction of the highest on that wall
};

struct BoundaryLayers {
  /// Those of width eps. Parts under 1 % of their wall's highest are left out: the data fade there,
  /// and with them what a mesh could miss.
  std::vector<BoundaryLayer> thin{};
  /// A place at which a layer keeps its height while the flow turns away from the wall. It thickens
  /// there without bound, and may leave the wall as a wake.
  std::optional<Point> separation{};
};

/// From `exact` if it is not null, and otherwise by following the flow.
BoundaryLayers find_boundary_layers(const Problem& problem, const Function* exact, double noise);

}  // namespace annulus::verify
