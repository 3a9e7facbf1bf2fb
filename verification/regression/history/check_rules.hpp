// When a check raises an alert. docs/nightly.md states the rules.
#pragma once

#include "history/track.hpp"

namespace annulus::verify::regression {

std::optional<Alert> failure_alert(const Track<NightCheck>& track);
std::optional<Alert> loosening_alert(const Track<NightCheck>& track);
std::optional<Alert> skipping_alert(const Track<NightCheck>& track);

}  // namespace annulus::verify::regression
