// The control is the paper's method, which is proved, with estimated layer regions. What it cannot
// do on a case is a fact about the case, and no fault of the method under test.
#pragma once

#include "checks/check.hpp"

namespace annulus::verify {

/// The control on the context's case, at quick depth.
CheckContext& control_of(CheckContext& context);

/// Why the case is not fair to a claim of uniformity; empty if all its layers lie at the walls.
const std::optional<std::string>& why_unfair(CheckContext& context);

}  // namespace annulus::verify
