#include "audit/breaks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "checks/check.hpp"

namespace annulus::verify::regression {
namespace {

/// A record does not say which way a limit points, but the suite knows its own checks.
bool is_looser(const CheckRecord& before, const CheckRecord& after) {
  const auto known = std::ranges::find(all_checks(), before.name.substr(before.name.rfind('/') + 1),
                                       &BuiltInCheck::name);
  const bool is_minimum =
      known != all_checks().end() ? known->limit({}).is_minimum : before.value > before.limit;
  if (std::isnan(before.limit)) return false;
  return is_minimum ? !(after.limit >= before.limit) : !(after.limit <= before.limit);
}

std::optional<std::string> lost_check(const Comparison& c, const CheckRecord& before,
                                      const CaseRecord& subject) {
  const bool is_same_method = c.before.method == c.after.method;
  const auto after = std::ranges::find(subject.checks, before.name, &CheckRecord::name);
  if (after == subject.checks.end())
    return is_same_method ? std::optional("is absent") : std::nullopt;
  if (after->revision != before.revision) {
    // On the same numbers, only the check's new definition can have made it fail.
    return after->status == Status::fail && !c.is_unchanged() ? std::optional("fails")
                                                              : std::nullopt;
  }
  if (after->status == Status::fail) return "fails";
  if (!is_same_method) return std::nullopt;
  if (after->status == Status::skip) return "is skipped";
  if (is_looser(before, *after))
    return fmt::format("has the limit {:g}, loosened from {:g}", after->limit, before.limit);
  return std::nullopt;
}

void add_weaker_claims(const Claims& before, const Claims& after,
                       std::vector<std::string>& breaks) {
  const auto add = [&](bool is_weaker, const char* name, auto old_value, auto new_value) {
    if (is_weaker)
      breaks.push_back(fmt::format("the claim {} is weaker: {} in OLD, and {} in NEW", name,
                                   old_value, new_value));
  };
  add(after.order < before.order, "order", before.order, after.order);
  add(after.uniform_order < before.uniform_order, "uniform_order", before.uniform_order,
      after.uniform_order);
  add(after.uniform_order == before.uniform_order && after.uniform_order > 0 &&
          after.log_power > before.log_power,
      "log_power", before.log_power, after.log_power);
  add(before.monotone && !after.monotone, "monotone", true, false);
  add(after.largest_peclet < before.largest_peclet, "largest_peclet", before.largest_peclet,
      after.largest_peclet);
}

/// NaN agrees with NaN, and a skip with a skip, but neither shows anything.
void add_emptiness(const CaseRecord& subject, std::vector<std::string>& breaks) {
  const bool has_solution = std::ranges::any_of(subject.samples, [](const SampleRecord& sample) {
    return std::ranges::all_of(
        sample.nodes, [](const NodeValues& node) { return std::isfinite(node[column::u]); });
  });
  const bool has_study = subject.differences.rows.empty() ||
                         std::ranges::any_of(subject.differences.rows, [](const Study::Row& row) {
                           return std::ranges::any_of(row.values, [](const auto& entry) {
                             return std::isfinite(entry.second);
                           });
                         });
  if (!has_solution || !has_study)
    breaks.push_back(fmt::format("NEW has no finite {} of {}",
                                 has_solution ? "difference" : "solution", subject.name));
  const bool has_evidence = std::ranges::any_of(subject.checks, [](const CheckRecord& check) {
    return check.status == Status::pass && is_evidence(check.name);
  });
  if (!subject.checks.empty() && !has_evidence)
    breaks.push_back(fmt::format("in NEW, no check of {} passed", subject.name));
}

}  // namespace

std::vector<std::string> find_breaks(const Comparison& comparison) {
  std::vector<std::string> breaks;
  if (comparison.before.method == comparison.after.method) {
    add_weaker_claims(comparison.before.claims.value_or(Claims{}),
                      comparison.after.claims.value_or(comparison.before.claims.value_or(Claims{})),
                      breaks);
  }
  for (const auto& [before, after] : comparison.cases) {
    add_emptiness(*after, breaks);
    for (const CheckRecord& check : before->checks) {
      if (check.status != Status::pass) continue;
      if (const auto what = lost_check(comparison, check, *after))
        breaks.push_back(fmt::format("{} passed in OLD, and {} in NEW", check.name, *what));
    }
  }
  return breaks;
}

}  // namespace annulus::verify::regression
