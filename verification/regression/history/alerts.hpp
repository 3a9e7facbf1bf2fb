#pragma once

#include <string>
#include <vector>

#include "history/store.hpp"

namespace annulus::verify {

struct Alert {
  std::string name;
  std::string kind;  ///< "failing", "loosened", "changed", "slower" or "vanished"
  std::string message;
  const Night* first;  ///< the first bad night
};

/// What is wrong as of each machine's last night, and has not been accepted. Failures come first.
std::vector<Alert> find_alerts(const History& history);

Json to_json(const Alert& alert);

}  // namespace annulus::verify
