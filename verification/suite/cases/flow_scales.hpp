// The speeds and times of a flow, from which the checks take their units.
#pragma once

#include <array>

#include "annulus/problem.hpp"

namespace annulus::verify {

/// The largest speed. Where nothing flows, the speed that b or the width of the annulus stands for.
double speed_unit(const Problem& problem);

/// eps over this is about the thickness of an outflow layer: the least a, or else the speed unit.
double layer_speed(const Problem& problem);

/// Of the layers on the inner and the outer circle, as the data imply them, whatever mesh is
/// stated.
std::array<double, 2> layer_thicknesses(Problem problem);

/// For a flow that is not along x, the Peclet number up to which doubles can pose and solve it.
double largest_posable_peclet(const Problem& problem);

}  // namespace annulus::verify
