#pragma once

#include "checks/check.hpp"

namespace annulus::verify {

inline constexpr const char* not_monotone =
    "The method is not monotone: u leaves the bounds that its data set. Claim monotone = false, or "
    "mend the signs of its weights. If m-matrix.sign-pattern passes, the solve is at fault.";

/// For a check that rests on the signs being exact. If it has failed, and no weight is negative by
/// more than rounding, that says nothing against the method.
/// Beside a far wider cell such a weight can outweigh its row, and explain a failure of the
/// solution too. It must then be over `least_of_row`.
void doubt_if_signs_are_rounding(CheckContext& context, Evidence& evidence,
                                 double least_of_row = 0);

}  // namespace annulus::verify
