#pragma once

#include <vector>

#include "history/alerts.hpp"

namespace annulus::verify::regression {

/// The alerts that began with one commit, on any machine.
struct Event {
  const Night* first;         ///< the earliest bad night of any
  std::vector<Alert> alerts;  ///< the nearest to the cause first
};

/// The oldest first.
std::vector<Event> events_of(const std::vector<Alert>& alerts);

Json to_json(const Event& event);

}  // namespace annulus::verify::regression
