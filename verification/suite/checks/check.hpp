// The built-in checks. They are run as a user's are, but reach each stage of the method, and leave
// tables and measurements too.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "annulus/verify/check.hpp"
#include "checks/outcome.hpp"
#include "study/harness.hpp"

namespace annulus::verify {

class Evidence : public Finding {
 public:
  explicit Evidence(Outcome& outcome) : Finding(outcome.result), outcome_(outcome) {}

  [[nodiscard]] double limit() const { return outcome_.result.limit; }
  [[nodiscard]] const std::optional<Location>& worst() const { return outcome_.result.worst; }

  /// A simpler counterexample, in place of the worst so far.
  void replace(double value, const Location& where) {
    outcome_.result.value = value;
    outcome_.result.worst = where;
  }
  /// The likely cause of a failure, in place of the check's usual one.
  void blame(std::string cause) { outcome_.result.cause = std::move(cause); }
  void show(analysis::Table table) { outcome_.table = std::move(table); }
  void keep(Study study, bool is_over_eps);
  void keep(Study study, ReferenceTable published);
  /// The check's name is put in front of `name`.
  void measure(const std::string& name, double value, double tolerance);

 private:
  Outcome& outcome_;
};

enum class Sort {
  any_method,   ///< true of any sound method
  claim,        ///< a test of what this method claims
  conformance,  ///< true of the paper's own method, and skipped for any other
};
inline constexpr std::array sort_names{"any method", "claim", "conformance"};

/// What a check has to do with the claim of uniform convergence.
enum class UniformRole {
  none,
  refutes,     ///< skipped where that claim does not bind
  measures,    ///< skipped there too, but still run, for the summary
  establishes  ///< the same; and it alone can show uniformity
};

using SkipReason = std::optional<std::string>;

struct BuiltInCheck {
  std::string name, claim, measure;
  std::function<Limit(const Method&)> limit;
  std::function<void(Harness&, Evidence&)> run;
  Sort sort = Sort::any_method;
  /// Asked before it runs. It may look at the case and the claims, but not at what the method does.
  std::function<SkipReason(Harness&)> why_skipped{};
  std::string cause{};  ///< what a failure usually means, and what to try
  std::string topic{};  ///< a few words for what it shows, if a summary should name it
  UniformRole role = UniformRole::none;
  bool needs_stages = true;  ///< the mesh, the rows or the solver, which an outside solver hides
};

/// Marks a check that needs only values at points, or what else an outside solver may leave.
inline BuiltInCheck for_any_solver(BuiltInCheck check) {
  check.needs_stages = false;
  return check;
}

/// A limit that does not depend on the method.
inline std::function<Limit(const Method&)> always(Limit limit) {
  return [limit = std::move(limit)](const Method& /*method*/) { return limit; };
}

/// A limit of this many times the solver's accuracy.
inline std::function<Limit(const Method&)> accuracy_times(double count, const char* reason) {
  return [=](const Method& method) { return at_most(count * accuracy_of(method), reason); };
}

/// In the order of the stages, so that the first failure is nearest to the cause.
const std::vector<BuiltInCheck>& all_checks();

// These take a check's name, with or without its case.

/// Rises from 1 when the suite redefines a check, so that older records are not held against it.
int revision_of(std::string_view name);
/// Its place in the order of the stages: the lower, the nearer a failure is to the cause. Checks
/// that are not built in come last.
std::size_t stage_order(std::string_view name);

/// Whether a failure shows that the method is wrong, and not merely that it is not the paper's.
bool is_mathematical(std::string_view name);

/// False for the one check that cannot fail.
bool is_evidence(std::string_view name);

bool is_selected(const std::string& full_name, const std::vector<std::string>& patterns);

/// Runs the checks that the harness's options select. Throws DataError if the case's data are
/// invalid.
std::vector<Outcome> run_selected(Harness& harness);

}  // namespace annulus::verify
