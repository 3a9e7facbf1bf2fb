// A mesh rule gives the N radial cell widths. The M angles are always theta_j = 2 pi j / M.
// Node (i, j) has 0 <= i <= N and 0 <= j < M; i = 0 and i = N lie on the circles.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "annulus/problem.hpp"

namespace annulus {

/// What a mesh rule is told.
template <class Real>
struct MeshRequest {
  int n;                ///< radial cells, a multiple of 4
  Real eps;             ///< the diffusion coefficient
  Real width;           ///< R2 - R1
  Real inner_constant;  ///< LayerConstants::inner
  Real outer_constant;  ///< LayerConstants::outer
};

/// A named mesh rule. make_mesh in <annulus/extend.hpp> builds one.
struct Mesh {
  struct Rules;
  std::string name;                    ///< for messages and reports
  std::shared_ptr<const Rules> rules;  ///< shared by all copies
};

/// The meshes of docs/method.md.
const std::vector<Mesh>& built_in_meshes();

/// One of them.
/// @param kind  "shishkin", "uniform" or "bakhvalov-shishkin".
/// @throws InputError for any other name.
Mesh built_in_mesh(std::string_view kind);

/// The nodes of a mesh. Widths and wall distances are the primary data: radii near a wall
/// coincide once eps is small enough.
template <class Real>
struct BasicGrid {
  int n = 0;                         ///< radial cells
  int m = 0;                         ///< angular cells
  std::vector<Real> width;           ///< of radial cell i, from node i to i + 1
  std::vector<Real> radius;          ///< of node i
  std::vector<Real> inner_distance;  ///< r - R1 of node i
  std::vector<Real> outer_distance;  ///< R2 - r of node i
  std::vector<Real> theta;           ///< of line j
  std::vector<Real> cos;             ///< of theta; exactly 0, 1 or -1 on the axes
  std::vector<Real> sin;             ///< of theta; likewise
  Real angle_step = 0;               ///< 2 pi / M

  /// The number of nodes, (N + 1) M.
  [[nodiscard]] std::size_t size() const { return index(0, m); }
  /// Where node (i, j) stands in an Array. Each radial line is contiguous.
  [[nodiscard]] std::size_t index(int i, int j) const {
    return static_cast<std::size_t>(j) * static_cast<std::size_t>(n + 1) +
           static_cast<std::size_t>(i);
  }
  /// The clockwise neighbour of line j.
  [[nodiscard]] int before(int j) const { return j == 0 ? m - 1 : j - 1; }
  /// The counterclockwise neighbour of line j.
  [[nodiscard]] int after(int j) const { return j == m - 1 ? 0 : j + 1; }
  /// The N + 1 nodes of line j. The ray points into this grid.
  [[nodiscard]] Ray ray(int j) const
    requires std::same_as<Real, double>
  {
    return {theta[j], cos[j], sin[j], radius, inner_distance, outer_distance};
  }
};
/// A grid in double precision.
using Grid = BasicGrid<double>;

/// Places the nodes.
/// @tparam Real    double or Precise.
/// @param problem  Gives the radii, eps and the layer constants.
/// @param mesh     Gives the radial cell widths.
/// @param n        Radial cells, a multiple of 4.
/// @param m        Angular cells, at least 4.
/// @throws InputError for a bad size or problem, or if the rule does not give N widths.
template <class Real = double>
BasicGrid<Real> make_grid(const Problem& problem, const Mesh& mesh, int n, int m);

}  // namespace annulus
