#include "checks/check.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <cmath>

#include "annulus/error.hpp"
#include "annulus/limits.hpp"
#include "checks/conditions.hpp"
#include "processes/child_process.hpp"
#include "text/names.hpp"
#include "threads/parallel.hpp"

namespace annulus::verify {
namespace {

std::string current_error_text() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return "memory ran out";
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "a rule threw something that is no std::exception";
  }
}

/// Whatever goes wrong fails this check alone, unless the case or the command is to blame.
void measure(const BuiltInCheck& check, Harness& harness, Outcome& outcome) {
  Evidence finding(outcome);
  try {
    check.run(harness, finding);
  } catch (const DataError&) {
    throw;
  } catch (const StartError&) {
    throw;
  } catch (...) {
    // Evidence against the claim stands. Evidence for it is incomplete.
    outcome.could_not_measure = finding.is_empty() || finding.is_within_limit();
    if (outcome.could_not_measure) finding.observe(std::nan(""));
    finding.note(current_error_text());
  }
  CheckResult& result = outcome.result;
  if (finding.is_within_limit()) {
    result.status = Status::pass;
    result.cause.clear();
  } else if (outcome.could_not_measure) {
    result.cause = "It could not be measured; the detail says why.";
  } else if (result.cause.empty()) {
    result.cause = check.cause;
  }
}

void add_uniformity(UniformRole role, Outcome& outcome) {
  const CheckResult& result = outcome.result;
  const std::string reason = result.detail.substr(0, result.detail.find('\n'));
  if (result.status == Status::fail) {
    outcome.uniformity = {std::isnan(result.value) ? Uniformity::not_shown : Uniformity::refuted,
                          reason};
  } else if (role == UniformRole::establishes) {
    outcome.uniformity = {result.status == Status::pass ? Uniformity::shown : Uniformity::not_shown,
                          reason};
  }
}

SkipReason why_skipped(const BuiltInCheck& check, Harness& harness) {
  if (harness.is_outside() && check.needs_stages)
    return "it needs more of a method than the values that an outside solver gives";
  if (!harness.is_outside() && !takes_any_flow(harness.method().stencil) &&
      !harness.profile.flows_along_x())
    return "the stencil takes only a flow along x; make_flow_stencil makes one for any flow";
  if (check.sort == Sort::conformance && !harness.pipeline().is_meant_as_papers &&
      !harness.is_outside()) {
    return "it tests conformance to the paper's own method, the upwind stencil on the Shishkin "
           "mesh";
  }
  return check.why_skipped ? check.why_skipped(harness) : std::nullopt;
}

Outcome outcome_of(const BuiltInCheck& check, Harness& harness) {
  Outcome outcome{.result = {}, .topic = check.topic};
  CheckResult& result = outcome.result;
  const Limit limit = check.limit(harness.method());
  result.name = fmt::format("{}/{}", harness.subject().name, check.name);
  result.claim = check.claim;
  result.measure = check.measure;
  result.limit = limit.value;
  result.limit_is_minimum = limit.is_minimum;
  result.limit_reason = limit.reason;

  // Both are settled before anything is measured.
  const SkipReason skipped = why_skipped(check, harness);
  const SkipReason unbound =
      check.role == UniformRole::none ? std::nullopt : why_uniformity_does_not_bind(harness);
  if (skipped || (unbound && check.role == UniformRole::refutes)) {
    result.status = Status::skip;
    result.detail = skipped.value_or(unbound.value_or(""));
  } else {
    measure(check, harness, outcome);
  }
  if (check.role != UniformRole::none) add_uniformity(check.role, outcome);
  if (unbound && result.status != Status::skip) {
    result.status = Status::skip;
    result.value = std::nan("");
    result.worst.reset();
    result.cause.clear();
    result.detail = *unbound;
    if (outcome.uniformity)
      outcome.uniformity->reason += ". That is no verdict on the method: " + *unbound;
  }
  return outcome;
}

void validate(Harness& harness) {
  const auto [order, uniform_order, log_power, monotone, largest_peclet] = harness.claims();
  if (!(order > 0 && uniform_order >= 0 && log_power >= 0 && largest_peclet > 0 &&
        std::isfinite(order + uniform_order + log_power))) {
    throw InputError(
        "the claimed order and largest_peclet must be positive, uniform_order and log_power not "
        "negative, and the orders finite");
  }
  require_solvable_size(harness.method().solver, 4, 4);  // refuses an unknown solver
  if (harness.largest_n() < 16)
    throw InputError(
        "the checks need a largest_n of at least 16, since an order takes three grids");
  for (const double eps : harness.options().eps) {
    harness.problem(eps);
    if (!std::isinf(largest_peclet) && eps < harness.profile.eps_at(1 / largest_peclet))
      throw DataError(fmt::format("eps = {} is past the method's largest_peclet, {:g}",
                                  eps_text(eps), largest_peclet));
  }
}

}  // namespace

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
  validate(harness);
  if (harness.is_outside()) harness.count_solves(harness.is_quick() ? 50 : 170);  // as is usual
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
  Harness harness(subject, Pipeline{method}, options, Background::removed);
  std::vector<CheckResult> results;
  for (Outcome& outcome : run_selected(harness)) results.push_back(std::move(outcome.result));
  if (results.empty()) throw InputError("no check matches the filter");
  return results;
}

CheckResult run_check(const Check& check, const Case& subject, const Method& method, Depth depth) {
  if (!check.run)
    throw InputError("the check " + in_quotes(check.name) + " has no function to run");
  const auto skipped = [&](Harness& /*harness*/) {
    return check.why_skipped ? check.why_skipped(subject, method) : std::nullopt;
  };
  Harness harness(subject, Pipeline{method}, {depth});
  return outcome_of(for_any_solver({check.name, check.claim, check.measure, always(check.limit),
                                    check.run, Sort::claim, skipped}),
                    harness)
      .result;
}

}  // namespace annulus::verify
