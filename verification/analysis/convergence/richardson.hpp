// The procedure of I. B. Celik et al., "Procedure for estimation and reporting of uncertainty due
// to discretization in CFD applications", J. Fluids Eng. 130 (2008).
#pragma once

#include <array>
#include <optional>

#include "convergence/orders.hpp"

namespace annulus::verify::analysis {

enum class Behaviour { monotone, oscillatory, divergent };
inline constexpr std::array behaviour_names{"monotone", "oscillatory", "divergent"};

struct Extrapolation {
  Behaviour behaviour;
  /// All NaN if divergent, and the order if the finest values are equal. `gci` is the fine grid's
  /// convergence index, as a fraction.
  double order, value, gci;
  double uncertainty;  ///< the same in absolute terms
  /// The order used in place of one that was far too high to trust.
  std::optional<double> fallback_order{};
};

/// From the three finest grids, of which there must be three. The factor of safety is 1.25. Where
/// the order is far above the `expected` one, that one is used, with a factor of 3, as P. J. Roache
/// advises in Annu. Rev. Fluid Mech. 29 (1997).
Extrapolation extrapolate(const ByResolution& values, std::optional<double> expected = {});

}  // namespace annulus::verify::analysis
