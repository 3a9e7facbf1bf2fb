// The procedure of I. B. Celik et al., "Procedure for estimation and reporting of uncertainty due
// to discretization in CFD applications", J. Fluids Eng. 130 (2008).
#pragma once

#include <array>

#include "convergence/orders.hpp"

namespace annulus::verify::analysis {

enum class Behaviour { monotone, oscillatory, divergent };
inline constexpr std::array behaviour_names{"monotone", "oscillatory", "divergent"};

struct Extrapolation {
  Behaviour behaviour;
  /// All NaN if divergent, and the order if the finest values are equal. `gci` is the fine grid's
  /// convergence index, as a fraction.
  double order, value, gci;
};

/// From the three finest grids, of which there must be three.
Extrapolation extrapolate(const ByResolution& values);

}  // namespace annulus::verify::analysis
