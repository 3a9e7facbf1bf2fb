// A check is a claim, a limit with its reason, and a function that measures. It cannot pass
// itself: the runner compares its worst figure with the limit, and no figure at all is NaN.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "output/document.hpp"
#include "study/study.hpp"
#include "study/workbench.hpp"

namespace annulus::verify {

/// A figure to follow from run to run.
struct Measurement {
  std::string name;
  double value;
  std::string unit{};
  std::string kind = "exact";  ///< or "timing"
  double tolerance = 1e-9;     ///< relative; for "exact" alone
};

/// A check's verdict, and the evidence that reports show.
struct Outcome {
  CheckResult result;
  std::vector<Measurement> measurements{};
  std::optional<Table> table{};
  std::optional<Study> study{};
};

class Finding {
 public:
  explicit Finding(Outcome& outcome) : outcome_(outcome) {}

  /// Keeps the figure if it is the worst so far, and says whether it did. NaN is worst of all.
  bool observe(double value);
  bool observe(double value, const Location& where);
  bool observe(double value, const Grid& grid, double eps, int i, int j);

  void note(std::string text) { outcome_.result.detail = std::move(text); }
  void skip(std::string reason);
  void show(Table table) { outcome_.table = std::move(table); }
  void keep(Study study) { outcome_.study = std::move(study); }
  /// The check's name is put in front of `name`.
  void measure(const std::string& name, double value, double tolerance);

  [[nodiscard]] bool is_empty() const { return is_empty_; }
  [[nodiscard]] bool allows(double value) const;
  [[nodiscard]] bool is_within_limit() const { return allows(outcome_.result.value); }

 private:
  Outcome& outcome_;
  bool is_empty_ = true;
};

struct Limit {
  double value;
  bool is_minimum;
  std::string_view reason;
};
constexpr Limit at_most(double value, std::string_view reason) { return {value, false, reason}; }
constexpr Limit at_least(double value, std::string_view reason) { return {value, true, reason}; }

struct Check {
  std::string_view name, claim, measure;
  Limit limit;
  void (*run)(Workbench&, Finding&);
};

/// In the order of the stages, so that the first failure is nearest to the cause.
const std::vector<Check>& all_checks();

/// Whether the check needs no stored or published number.
bool is_mathematical(std::string_view name);

bool is_selected(const std::string& full_name, const std::vector<std::string>& patterns);

/// Runs the checks that the workbench's options select.
std::vector<Outcome> run_selected(Workbench& bench);

std::string_view to_text(Status status);

}  // namespace annulus::verify
