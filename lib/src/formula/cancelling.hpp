#pragma once

#include "annulus/case.hpp"
#include "formula/graph.hpp"

namespace annulus::formula {

/// Like `compile`, for a term that is a small difference of parts as large as `part`. In a layer,
/// the f derived from an exact solution is such a term, with parts of size 1/eps. At the points
/// where a double would keep under half its digits, the arithmetic is repeated in 50. That is
/// looked for only where `peclet(eps)` is large enough for it.
FunctionFamily compile_cancelling(Term term, Term part, std::function<double(double eps)> peclet,
                                  const std::string& origin);

}  // namespace annulus::formula
