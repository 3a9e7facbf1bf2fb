// What a check may need. It is skipped, with the reason, at the first that is missing.
#pragma once

#include "checks/check.hpp"

namespace annulus::verify::need {

// Of the solver.
SkipReason stages(CheckContext& context);
SkipReason matrix(CheckContext& context);
SkipReason papers_method(CheckContext& context);

// Of the claims.
SkipReason monotone_claim(CheckContext& context);
SkipReason uniform_claim(CheckContext& context);

// Of the case.
SkipReason exact_solution(CheckContext& context);
/// With no data, there is no error to have an order.
SkipReason data(CheckContext& context);
/// The paper's barriers and limits are written for its flow.
SkipReason papers_flow(CheckContext& context);
/// That the case, its flow and the claims allow eps down to this fraction of max speed * width.
Need eps_down_to(double fraction);
/// That a claim of uniformity must hold on it.
SkipReason fair_case(CheckContext& context);
SkipReason thin_layers(CheckContext& context);

}  // namespace annulus::verify::need
