// Points at which a solution is read, whatever mesh a solver has.
#pragma once

#include <array>
#include <vector>

#include "geometry/domain.hpp"

namespace annulus::verify {

/// Even spacing, and near each wall distances that grow by sqrt(2) from 1/64 of a layer's
/// `thickness` to 64 times it. The counts are odd, so that the probes fall between the nodes of the
/// usual meshes. Dense ones also fill the gap up to the even spacing, where a thicker or an
/// unresolved layer lies. Audit records hold values at the probes, so they must not move.
Points probes(const Domain& domain, double thickness, bool is_dense);

/// du/dn along the walls.
struct WallSlopes {
  Points rings;                              ///< the three nearest to each wall, which gave it
  std::array<std::vector<double>, 2> du_dn;  ///< by wall, on each line

  [[nodiscard]] const std::vector<double>& on(Wall wall) const {
    return du_dn.at(static_cast<std::size_t>(wall));
  }
  /// The ring that lies this many steps from a wall.
  [[nodiscard]] int ring(Wall wall, int steps) const {
    return wall == Wall::inner ? steps : rings.rings() - 1 - steps;
  }
  /// Its distance from that wall.
  [[nodiscard]] double depth(Wall wall, int steps) const {
    return depth_of(rings(ring(wall, steps), 0), wall);
  }
  [[nodiscard]] double flux(Wall wall) const;
};

Points wall_rings(const Grid& grid);

/// From values on wall_rings.
WallSlopes slopes_of(const PointValues& u);

/// Those of a function, to seven digits, on this many lines.
WallSlopes slopes_of(const Function& u, Problem problem, int lines);

}  // namespace annulus::verify
