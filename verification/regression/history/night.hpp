// A run record, as far as the history needs it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checks/registry.hpp"
#include "json/json.hpp"

namespace annulus::verify::regression {

/// After a case's name, it names the failure of a case that could not be evaluated.
inline constexpr const char* bad_case_suffix = "/case-file";

struct NightCheck {
  std::string name;
  Status status;
  double value, limit;
  std::optional<bool> limit_is_minimum;  ///< if the record says, or its figures show it
  std::string detail;
  int revision = 1;  ///< as revision_of
  /// A case that cannot be evaluated, or a benchmark with an error. It is there only while it
  /// fails.
  bool is_transient = false;
  std::string cause{}, repeat{}, log{};  ///< of a failure, if the record has them
};

/// "3 against a limit of 2", without the figures that the check lacks. It may be empty.
std::string figures_text(const NightCheck& check);

struct Night {
  std::string time, commit, subject, machine;
  double seconds;      ///< `time`, since 1970
  bool is_incomplete;  ///< a step left no results, so what is missing has not vanished
  std::vector<NightCheck> checks{};
  std::vector<Measurement> measurements{};
};

/// Throws InputError, or Json::exception for a missing field.
Night night_from(const Json& record);

/// ISO 8601; without an offset it is UTC. Throws InputError.
double seconds_since_1970(const std::string& time);

}  // namespace annulus::verify::regression
