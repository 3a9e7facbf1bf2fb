// Why a check does not apply. Each reason comes from the case and the claims alone.
#pragma once

#include "checks/check.hpp"

namespace annulus::verify {

SkipReason unless_monotone(Harness& harness);
SkipReason unless_exact(Harness& harness);
/// With no data, there is no error to have an order.
SkipReason unless_data(Harness& harness);
/// The paper's barriers and limits need its flow.
SkipReason unless_along_x(Harness& harness);
SkipReason unless_layers(Harness& harness);
/// Unless the case and the claims allow eps down to this fraction of max speed * (R2 - R1).
std::function<SkipReason(Harness&)> unless_reaching(double fraction);

/// The first reason that any of them gives.
std::function<SkipReason(Harness&)> any_reason(
    std::vector<std::function<SkipReason(Harness&)>> conditions);

SkipReason why_uniformity_does_not_bind(Harness& harness);

}  // namespace annulus::verify
