// The procedure of I. B. Celik et al., "Procedure for estimation and reporting of uncertainty due
// to discretization in CFD applications", J. Fluids Eng. 130 (2008).
#pragma once

#include <string>

#include "study/study.hpp"

namespace annulus::verify {

struct Extrapolation {
  std::string behaviour;  ///< "monotone", "oscillatory" or "divergent"
  /// All NaN if divergent. `gci` is the fine grid's convergence index, as a fraction.
  double order, value, gci;
};

/// From the three finest grids, of which there must be three.
Extrapolation extrapolate(const ByResolution& values);

}  // namespace annulus::verify
