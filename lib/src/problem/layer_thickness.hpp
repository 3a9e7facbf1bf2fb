#pragma once

#include "annulus/problem.hpp"

namespace annulus {

/// The distance over which the layer on one circle decays, for any flow: about eps / speed where
/// the flow leaves through the circle, and sqrt(eps) where it runs along it. It is at most (R2 -
/// R1)/4, which a circle without a layer gets.
double layer_thickness(const Problem& problem, bool is_inner);

}  // namespace annulus
