#pragma once

#include "annulus/stencil.hpp"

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

}  // namespace annulus
