#include "history/events.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace annulus::verify::regression {
namespace {

/// From causes to symptoms.
enum class Nearness {
  nothing_ran,
  bad_input,
  failing,
  weakened,
  changed,
  slower,
  failed_step,
  vanished
};

Nearness nearness_of(const Alert& alert) {
  if (is_step(alert.name) && alert.kind == AlertKind::failing)
    return alert.name == "nightly/build" ? Nearness::nothing_ran : Nearness::failed_step;
  switch (alert.kind) {
    case AlertKind::damaged:
      return Nearness::nothing_ran;
    case AlertKind::failing:
      return alert.name.ends_with(bad_case_suffix) ? Nearness::bad_input : Nearness::failing;
    case AlertKind::loosened:
    case AlertKind::skipped:
      return Nearness::weakened;
    case AlertKind::changed:
      return Nearness::changed;
    case AlertKind::slower:
      return Nearness::slower;
    case AlertKind::vanished:
      break;
  }
  return Nearness::vanished;
}

/// Within one stage, a figure says more than none, and a large change more than a small one.
auto distance_from_cause(const Alert& alert) {
  return std::tuple(nearness_of(alert), stage_order(check_of(alert.name)),
                    alert.check != nullptr && std::isnan(alert.check->value),
                    -std::abs(alert.change.value_or(0)));
}

}  // namespace

std::vector<Event> events_of(const std::vector<Alert>& alerts) {
  std::vector<Event> events;
  for (const Alert& alert : alerts) {
    auto event = std::ranges::find(events, alert.first->commit,
                                   [](const Event& e) { return e.first->commit; });
    if (event == events.end()) event = events.insert(event, {alert.first, {}});
    if (alert.first->seconds < event->first->seconds) event->first = alert.first;
    event->alerts.push_back(alert);
  }
  for (Event& event : events) std::ranges::stable_sort(event.alerts, {}, distance_from_cause);
  std::ranges::stable_sort(events, {}, [](const Event& event) { return event.first->seconds; });
  return events;
}

Json to_json(const Event& event) {
  Json json{{"commit", event.first->commit},
            {"subject", event.first->subject},
            {"time", event.first->time}};
  for (const Alert& alert : event.alerts) json["alerts"].push_back(to_json(alert));
  return json;
}

}  // namespace annulus::verify::regression
