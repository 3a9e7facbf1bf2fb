// When a measurement raises an alert. Each rule looks at one kind. docs/nightly.md states them.
#pragma once

#include "history/track.hpp"

namespace annulus::verify::regression {

std::optional<Alert> change_alert(const Track<Measurement>& track);

// Wrong code may well be fast, so only a night that `is_sound` sets the pace or closes an alert.
std::optional<Alert> count_alert(const Track<Measurement>& track,
                                 const std::vector<bool>& is_sound);
std::optional<Alert> ratio_alert(const Track<Measurement>& track,
                                 const std::vector<bool>& is_sound);

/// The night that the next ratio is to be taken against.
const Night* last_good_night(const Track<Measurement>& track, const std::vector<bool>& is_sound);

/// The logarithm of the reference workload's time, carried over the nights that lack it.
std::vector<double> machine_slowness(const std::vector<Night>& nights);
std::optional<Alert> timing_alert(const Track<Measurement>& track,
                                  const std::vector<double>& slowness);

}  // namespace annulus::verify::regression
