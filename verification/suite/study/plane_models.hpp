// Model problems for an outside solver, which can refine only both coordinates at once. They ask
// for no coefficient or radius that the case does not.
#pragma once

#include <vector>

#include "study/harness.hpp"
#include "study/model_problems.hpp"

namespace annulus::verify {

/// A smooth solution of the case's own operator, at a moderate Peclet number.
std::vector<ModelErrors> plane_errors_at_fixed_eps(Harness& harness);

/// The larger error at a moderate and a high Peclet number, for two boundary layers or none.
std::vector<ModelErrors> plane_errors_over_eps(Harness& harness, bool with_layers);

}  // namespace annulus::verify
