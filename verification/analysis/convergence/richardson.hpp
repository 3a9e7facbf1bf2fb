// The limit of a value from three grids, with its uncertainty. The observed order is that of
// I. B. Celik et al., J. Fluids Eng. 130 (2008), and the factors of safety, 1.25 and 3, are
// P. J. Roache's, Annu. Rev. Fluid Mech. 29 (1997).
#pragma once

#include <array>
#include <optional>

#include "convergence/orders.hpp"

namespace annulus::verify::analysis {

enum class Behaviour { monotone, oscillatory, divergent };
inline constexpr std::array behaviour_names{"monotone", "oscillatory", "divergent"};

/// What is known of the errors where the whole solutions are at hand, and not only a table.
struct ErrorBounds {
  /// Bounds on the fine and the coarse step that cannot be small by chance, as a step can where the
  /// error changes sign.
  std::array<double, 2> steps;
  double noise;             ///< the algebraic error of one value
  double largest;           ///< what is known without any convergence; it may be infinite
  bool may_be_asymptotic;   ///< false if the coarsest grid is too coarse to tell
  double shared_error = 0;  ///< that is the same on all three grids, so that no step shows it
};

struct Extrapolation {
  Behaviour behaviour;
  double order;        ///< as observed; NaN if the steps do not shrink, or the last is rounding
  double value;        ///< NaN for a divergent table
  double uncertainty;  ///< of the finest grid's own value, so it has room to spare
  double gci;          ///< the same as a fraction of that value: the grid convergence index
  bool is_asymptotic;  ///< the observed order can be trusted
  std::optional<double> fallback_order{};  ///< that a table's estimate takes in place of it
};

/// From the three finest grids, of which there must be three. With `bounds`, the `expected` order
/// must be given, and counts as known.
Extrapolation extrapolate(const ByResolution& values, std::optional<double> expected = {},
                          const std::optional<ErrorBounds>& bounds = {});

}  // namespace annulus::verify::analysis
