#include "checks/check.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <cmath>

#include "annulus/error.hpp"
#include "study/location.hpp"
#include "support/parallel.hpp"

namespace annulus::verify {
namespace {

Outcome run_check(const Check& check, Workbench& bench) {
  Outcome outcome;
  CheckResult& result = outcome.result;
  result.name = fmt::format("{}/{}", bench.subject().name, check.name);
  result.claim = check.claim;
  result.measure = check.measure;
  result.limit = check.limit.value;
  result.limit_is_minimum = check.limit.is_minimum;
  result.limit_reason = check.limit.reason;
  Finding finding(outcome);
  try {
    check.run(bench, finding);
  } catch (const ComputeError& error) {
    // Evidence against the claim stands. Evidence for it is incomplete.
    if (finding.is_within_limit()) finding.observe(std::nan(""));
    finding.note(error.what());
  }
  if (result.status != Status::skip && finding.is_within_limit()) result.status = Status::pass;
  return outcome;
}

}  // namespace

bool Finding::observe(double value) {
  CheckResult& result = outcome_.result;
  const bool is_no_worse =
      std::isnan(result.value) ||
      (result.limit_is_minimum ? value >= result.value : value <= result.value);
  if (!std::exchange(is_empty_, false) && is_no_worse) return false;
  result.value = value;
  result.worst.reset();
  return true;
}

bool Finding::observe(double value, const Location& where) {
  if (!observe(value)) return false;
  outcome_.result.worst = where;
  return true;
}

bool Finding::observe(double value, const Grid& grid, double eps, int i, int j) {
  if (!observe(value)) return false;
  outcome_.result.worst = locate_node(grid, eps, i, j);
  return true;
}

void Finding::skip(std::string reason) {
  outcome_.result.status = Status::skip;
  note(std::move(reason));
}

void Finding::measure(const std::string& name, double value, double tolerance) {
  outcome_.measurements.push_back(
      {outcome_.result.name + "/" + name, value, "", "exact", tolerance});
}

bool Finding::allows(double value) const {
  const CheckResult& result = outcome_.result;
  return result.limit_is_minimum ? value >= result.limit : value <= result.limit;
}

bool is_mathematical(std::string_view name) {
  name.remove_prefix(name.rfind('/') + 1);
  return !name.starts_with("published.") && !name.starts_with("audit.");
}

bool is_selected(const std::string& full_name, const std::vector<std::string>& patterns) {
  return patterns.empty() || std::ranges::any_of(patterns, [&](const std::string& pattern) {
           return fnmatch(("*" + pattern + "*").c_str(), full_name.c_str(), 0) == 0;
         });
}

std::vector<Outcome> run_selected(Workbench& bench) {
  std::vector<Check> checks = all_checks();
  std::erase_if(checks, [&](const Check& check) {
    return !is_selected(fmt::format("{}/{}", bench.subject().name, check.name),
                        bench.options().only);
  });
  std::vector<Outcome> outcomes(checks.size());
  parallel_for(checks.size(), bench.options().threads,
               [&](std::size_t k) { outcomes[k] = run_check(checks[k], bench); });
  return outcomes;
}

std::vector<std::string> check_names() {
  std::vector<std::string> names;
  for (const Check& check : all_checks()) names.emplace_back(check.name);
  return names;
}

std::vector<CheckResult> run_checks(const Case& subject, const Method& method,
                                    const Options& options) {
  Workbench bench(subject, Pipeline{method}, options);
  std::vector<CheckResult> results;
  for (Outcome& outcome : run_selected(bench)) results.push_back(std::move(outcome.result));
  if (results.empty()) throw InputError("no check matches the filter");
  return results;
}

std::string_view to_text(Status status) {
  if (status == Status::pass) return "pass";
  return status == Status::skip ? "skip" : "fail";
}

std::string diagnosis(const CheckResult& result) {
  std::string text = fmt::format("{}: {}\n", result.name, to_text(result.status));
  const auto line = [&](std::string_view label, const std::string& content) {
    if (!content.empty()) text += fmt::format("  {:<9} {}\n", label, content);
  };
  line("claim", result.claim);
  if (result.status != Status::skip) {
    line("measured", fmt::format("{:.4g} ({})", result.value, result.measure));
    line("limit", fmt::format("{} {:.4g}: {}", result.limit_is_minimum ? "at least" : "at most",
                              result.limit, result.limit_reason));
  }
  if (result.worst) line("worst at", to_text(*result.worst));
  line("detail", result.detail);
  line("repeat", result.repeat);
  return text;
}

}  // namespace annulus::verify
