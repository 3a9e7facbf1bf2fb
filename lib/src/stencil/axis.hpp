#pragma once

#include <concepts>
#include <span>

#include "annulus/extend.hpp"
#include "numbers/vectorise.hpp"

namespace annulus {

/// -diffusion * u'' + velocity * u' along one coordinate, with the cells on either side.
template <class Real>
struct Axis {
  Real diffusion, velocity, behind, ahead;
};

template <class Real>
Axis<Real> radial_axis(const FlowNode<Real>& p) {
  return {p.eps, p.v_r - p.eps / p.r, p.inward_width, p.outward_width};
}

template <class Real>
Axis<Real> angular_axis(const FlowNode<Real>& p) {
  return {p.eps / p.r / p.r, p.v_theta / p.r, p.angle_step, p.angle_step};
}

/// Calls `use(i, radial, angular)` for the interior nodes of line j, several at once.
template <class Real>
void for_each_node_of_line(const BasicGrid<Real>& grid, int j, double eps,
                           std::span<const double> vx, const auto& vy, const auto& use) {
  const auto at = [&, j, eps, vx](int i) {
    const FlowNode<Real> node = detail::flow_node_of(grid, i, j, eps, vx, vy);
    use(i, radial_axis(node), angular_axis(node));
  };
  if constexpr (std::same_as<Real, double>) {
    vectorised([at, n = grid.n]() ANNULUS_INLINE {
#pragma omp simd
      for (int i = 1; i < n; ++i) at(i);
    });
  } else {
    for (int i = 1; i < grid.n; ++i) at(i);
  }
}

}  // namespace annulus
