#include "checks/check.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <cmath>

#include "annulus/error.hpp"
#include "text/names.hpp"
#include "threads/parallel.hpp"

namespace annulus::verify {
namespace {

Outcome outcome_of(const BuiltInCheck& check, Harness& harness) {
  Outcome outcome;
  CheckResult& result = outcome.result;
  result.name = fmt::format("{}/{}", harness.subject().name, check.name);
  result.claim = check.claim;
  result.measure = check.measure;
  result.limit = check.limit.value;
  result.limit_is_minimum = check.limit.is_minimum;
  result.limit_reason = check.limit.reason;
  Evidence finding(outcome);
  try {
    check.run(harness, finding);
  } catch (const ComputeError& error) {
    // Evidence against the claim stands. Evidence for it is incomplete.
    if (finding.is_within_limit()) finding.observe(std::nan(""));
    finding.note(error.what());
  }
  if (result.status != Status::skip && finding.is_within_limit()) result.status = Status::pass;
  return outcome;
}

}  // namespace

void Evidence::skip(std::string reason) {
  outcome_.result.status = Status::skip;
  note(std::move(reason));
}

void Evidence::keep(Study study, bool is_over_eps) {
  outcome_.study = std::move(study);
  outcome_.is_study_over_eps = is_over_eps;
}

void Evidence::keep(Study study, ReferenceTable published) {
  outcome_.study = std::move(study);
  outcome_.published = std::move(published);
}

void Evidence::measure(const std::string& name, double value, double tolerance) {
  outcome_.measurements.push_back(
      {outcome_.result.name + "/" + name, value, "", MeasurementKind::exact, tolerance});
}

bool is_mathematical(std::string_view name) {
  name.remove_prefix(name.rfind('/') + 1);
  return std::ranges::none_of(all_checks(), [&](const BuiltInCheck& check) {
    return check.name == name && check.basis == Basis::stored_numbers;
  });
}

bool is_selected(const std::string& full_name, const std::vector<std::string>& patterns) {
  return patterns.empty() || std::ranges::any_of(patterns, [&](const std::string& pattern) {
           return fnmatch(("*" + pattern + "*").c_str(), full_name.c_str(), 0) == 0;
         });
}

std::vector<Outcome> run_selected(Harness& harness) {
  std::vector<BuiltInCheck> checks = all_checks();
  std::erase_if(checks, [&](const BuiltInCheck& check) {
    return !is_selected(fmt::format("{}/{}", harness.subject().name, check.name),
                        harness.options().only);
  });
  std::vector<Outcome> outcomes(checks.size());
  parallel_for(checks.size(), harness.options().threads,
               [&](std::size_t k) { outcomes[k] = outcome_of(checks[k], harness); });
  return outcomes;
}

std::vector<std::string> check_names() {
  std::vector<std::string> names;
  for (const BuiltInCheck& check : all_checks()) names.emplace_back(check.name);
  return names;
}

std::vector<CheckResult> run_checks(const Case& subject, const Method& method,
                                    const Options& options) {
  Harness harness(subject, Pipeline{method}, options);
  std::vector<CheckResult> results;
  for (Outcome& outcome : run_selected(harness)) results.push_back(std::move(outcome.result));
  if (results.empty()) throw InputError("no check matches the filter");
  return results;
}

CheckResult run_check(const Check& check, const Case& subject, const Method& method, Depth depth) {
  if (!check.run)
    throw InputError("the check " + in_quotes(check.name) + " has no function to run");
  const auto run = [&](Harness& harness, Evidence& finding) {
    if (const auto reason = check.why_skipped ? check.why_skipped(subject, method) : std::nullopt)
      return finding.skip(*reason);
    check.run(harness, finding);
  };
  Harness harness(subject, Pipeline{method}, {depth});
  return outcome_of({check.name, check.claim, check.measure, check.limit, run}, harness).result;
}

}  // namespace annulus::verify
