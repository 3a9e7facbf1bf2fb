#pragma once

#include <array>
#include <string>
#include <vector>

#include "history/store.hpp"

namespace annulus::verify::regression {

enum class AlertKind { failing, loosened, changed, slower, vanished, skipped };
inline constexpr std::array alert_kind_names{"failing", "loosened", "changed",
                                             "slower",  "vanished", "skipped"};

struct Alert {
  std::string name;
  AlertKind kind;
  std::string message;
  const Night* first;  ///< the first bad night
};

/// What is wrong as of each machine's last night, and has not been accepted. Failures come first.
std::vector<Alert> find_alerts(const History& history);

/// Says which checks the suite has redefined within a history. Their earlier nights are no
/// baseline.
std::vector<std::string> redefined_checks(const History& history);

Json to_json(const Alert& alert);

}  // namespace annulus::verify::regression
