#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "history/store.hpp"

namespace annulus::verify::regression {

enum class AlertKind { failing, loosened, changed, slower, vanished, skipped, damaged };
inline constexpr std::array alert_kind_names{"failing",  "loosened", "changed", "slower",
                                             "vanished", "skipped",  "damaged"};

/// It points into its history.
struct Alert {
  std::string name;
  AlertKind kind;
  std::string message;
  const Night* first;                 ///< the first bad night
  const Night* previous = nullptr;    ///< the night before it, if any
  std::optional<double> change{};     ///< of a measurement, as a fraction of what it was
  const NightCheck* check = nullptr;  ///< of a failure, as it was last seen
};

/// Whether it is a step of ci/nightly, and no check of the method.
inline bool is_step(const std::string& name) { return name.starts_with("nightly/"); }

/// "case/check", for that check's name or the name of one of its measurements.
std::string check_of(const std::string& name);

/// What is wrong as of each machine's last night, and has not been accepted. Failures come first.
std::vector<Alert> find_alerts(const History& history);

/// The night that the next paired run of this `ratio` measurement is to be held against; null if
/// the machine has not measured it yet.
const Night* last_good_night(const History& history, const std::string& machine,
                             const std::string& name);

/// Says which checks the suite has redefined within a history. Their earlier nights are no
/// baseline.
std::vector<std::string> redefined_checks(const History& history);

Json to_json(const Alert& alert);

}  // namespace annulus::verify::regression
