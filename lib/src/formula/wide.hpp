// Arithmetic with a double's digits and next to no limit on the range, for formulas such as
// exp(x/eps) / exp(2/eps), whose parts overflow.
#pragma once

#include "formula/operation.hpp"

namespace annulus::formula {

/// factor * exp(exponent). The exponent of an ordinary number is 0.
struct Wide {
  double factor = 0, exponent = 0;

  [[nodiscard]] double rounded() const;
};

Wide apply_wide(Op op, Wide a, Wide b, Wide c);

}  // namespace annulus::formula
