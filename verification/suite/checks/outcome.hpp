// What a check leaves for the records and the reports.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "annulus/verify/study.hpp"
#include "cases/catalogue.hpp"
#include "tables/table.hpp"

namespace annulus::verify {

inline constexpr std::array status_names{"fail", "pass", "skip"};

inline const char* to_text(Status status) {
  return status_names.at(static_cast<std::size_t>(status));
}

enum class MeasurementKind {
  exact,   ///< it may not change
  timing,  ///< a clock's reading, with its noise
  count,   ///< a cost without noise, such as instructions: it may fall, but not rise
  ratio    ///< a time over that of the last good commit, run turn about
};
inline constexpr std::array measurement_kind_names{"exact", "timing", "count", "ratio"};

/// A figure to follow from run to run.
struct Measurement {
  std::string name;
  double value;
  std::string unit{};
  MeasurementKind kind = MeasurementKind::exact;
  double tolerance = 1e-9;     ///< relative; a timing has none
  bool is_trend_only = false;  ///< a timing that is drawn, but not searched for slow-downs
};

enum class Uniformity { not_shown, shown, refuted };
inline constexpr std::array uniformity_names{"not shown", "shown", "refuted"};

/// What was measured of uniform convergence, whether or not a claim of it binds.
struct UniformityVerdict {
  Uniformity verdict = Uniformity::not_shown;
  std::string reason = "its checks were not selected";
};

/// A check's verdict, and the evidence that reports show.
struct Outcome {
  CheckResult result;
  std::vector<Measurement> measurements{};
  std::optional<analysis::Table> table{};
  std::optional<Study> study{};
  bool is_study_over_eps = false;  ///< its largest value over eps was judged, and not each row
  std::optional<ReferenceTable>
      published{};  ///< the printed orders that the study was held against
  std::optional<UniformityVerdict> uniformity{};
  /// It failed for want of a figure, as when a solve does not converge, and not on one.
  bool could_not_measure = false;
  std::string topic{};  ///< as BuiltInCheck::topic
};

}  // namespace annulus::verify
