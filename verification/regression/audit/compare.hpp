#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "audit/record.hpp"
#include "audit/rounding_rule.hpp"
#include "measure/figures.hpp"

namespace annulus::verify::regression {

enum class AuditVerdict { identical, rounding, changed, broken };
inline constexpr std::array verdict_names{"identical", "rounding", "changed", "broken"};

/// The largest change of one stage, for one case and eps.
struct LargestChange {
  std::string subject;
  double eps;
  Pair pair;
  const SampleRecord* sample;  ///< in the old record; null for the study
};

struct StageComparison {
  std::size_t compared = 0, rounded = 0, changed = 0;
  /// Everywhere that a value changed by more than rounding.
  std::set<std::string> quantities, regions, sectors;
  std::set<double, std::greater<>> eps;
  std::vector<LargestChange> largest;  ///< the largest first
};

struct StatusChange {
  CheckRecord before, after;
};

/// It points into the two records.
struct Comparison {
  const AuditRecord& before;
  const AuditRecord& after;
  AuditVerdict verdict = AuditVerdict::identical;
  /// The first stage that changed or, if none did, the first with rounding differences.
  std::optional<Stage> first_stage{};
  std::array<StageComparison, stage_names.size()> stages{};
  std::vector<std::pair<const CaseRecord*, const CaseRecord*>> cases{};
  std::vector<StatusChange> status_changes{};
  std::vector<std::string> only_before{}, only_after{};
  std::vector<std::string> breaks{};  ///< why the verdict is `broken`
  std::set<std::string> redefined{};  ///< checks that the two records' releases define differently

  /// The stricter of the two, so that a looser one cannot hide a change.
  [[nodiscard]] double accuracy() const { return std::min(before.accuracy, after.accuracy); }
  [[nodiscard]] bool is_unchanged() const { return verdict <= AuditVerdict::rounding; }
};

/// Throws InputError if the records have no case, or no sample, in common.
Comparison compare(const AuditRecord& before, const AuditRecord& after);

/// The first stage's largest change. Empty if no stage with nodes has changed.
std::optional<Figure> change_figure(const Comparison& comparison);

}  // namespace annulus::verify::regression
