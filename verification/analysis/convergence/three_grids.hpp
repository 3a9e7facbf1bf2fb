// A limit and its uncertainty from three grids, each twice as fine as the next, for a method whose
// order is known. The factors of safety are P. J. Roache's, Annu. Rev. Fluid Mech. 29 (1997).
#pragma once

#include <array>

namespace annulus::verify::analysis {

struct OnThreeGrids {
  std::array<double, 3> values;  ///< the finest first
  /// Bounds on the two steps between them that cannot be small by chance, as a step can where the
  /// error changes sign.
  std::array<double, 2> step_bounds;
  double noise;             ///< the algebraic error of one value
  double largest_error;     ///< what is known without any convergence; it may be infinite
  bool may_be_asymptotic;   ///< false if the coarsest grid is too coarse to tell
  double shared_error = 0;  ///< that is the same on all three, so that no step shows it
};

struct Estimate {
  double value, uncertainty;
  double order;        ///< as observed; NaN if the values oscillate
  bool is_asymptotic;  ///< that order is the expected one
};

/// The uncertainty is that of the finest grid's own value, so it has room to spare.
Estimate estimate_limit(const OnThreeGrids& data, double expected_order);

}  // namespace annulus::verify::analysis
