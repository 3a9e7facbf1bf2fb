#pragma once

#include "checks/refinement.hpp"

namespace annulus::verify {

/// Whether its largest value over eps falls with at least this order, and it levels off in eps.
ConvergenceTest uniformity_test(CheckContext& context, double least_order);

}  // namespace annulus::verify
