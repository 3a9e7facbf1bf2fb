// A run record, as far as the history needs it.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "checks/check.hpp"
#include "json/json.hpp"

namespace annulus::verify::regression {

struct NightCheck {
  std::string name;
  Status status;
  double value, limit;
  std::optional<bool> limit_is_minimum;  ///< if the record says, or its figures show it
  std::string detail;
  int revision = 1;  ///< as revision_of
};

/// A case that could not be read or evaluated stands in a night as a failed check of this name.
inline constexpr const char* bad_case_suffix = "/case-file";

struct Night {
  std::string time, commit, subject, machine;
  double seconds;      ///< `time`, since 1970
  bool is_incomplete;  ///< a step failed, so what is missing has not vanished
  std::vector<NightCheck> checks{};
  std::vector<Measurement> measurements{};
};

/// Throws InputError, or Json::exception for a missing field.
Night night_from(const Json& record);

/// ISO 8601; without an offset it is UTC. Throws InputError.
double seconds_since_1970(const std::string& time);

/// The timings in a file of Google Benchmark, in seconds, as the measurements of a run record.
/// Repetitions give their median. The names of those that failed go to `failed`.
Json benchmark_measurements(const std::filesystem::path& file, std::vector<std::string>& failed);

}  // namespace annulus::verify::regression
