#pragma once

#include "annulus/case.hpp"
#include "formula/graph.hpp"

namespace annulus::formula {

/// `f` comes from derivatives of `u`. Where a root in `u` has the argument 0, as a distance has at
/// its centre, the chain rule gives 0 times infinity. There the result is the limit of `f` from
/// nearby points, or NaN if it has none. At a kink, each `abs` or comparison takes a side of its
/// own, so the limit is taken there too.
FunctionFamily with_limits_at_branch_points(Term u, FunctionFamily f);

}  // namespace annulus::formula
