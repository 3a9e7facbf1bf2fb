#include "faults/campaign.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <atomic>
#include <set>

#include "annulus/error.hpp"
#include "audit/compare.hpp"
#include "cases/catalogue.hpp"
#include "checks/registry.hpp"
#include "checks/runner.hpp"
#include "numbers/numeric.hpp"
#include "threads/parallel.hpp"

namespace annulus::verify::regression {
namespace {

/// Its two mesh constants differ 28 times.
constexpr const char* uneven_flow =
    "[domain]\ninner_radius = 1\nouter_radius = 4\n[equation]\na = 'r^2'\n"
    "[boundary]\ninner = 'max(-2 * cos(theta) - 1, 0)^4'";

/// Derived: u of `smooth` at one point.
constexpr const char* smooth_value =
    "[reference.point]\nsource = 'exact.u'\neps = 1\nat = [1, 0.5]\n"
    "value = 'exp(0.5) * cos(0.5) + 1/8'\ntolerance = '0.1 %'";

/// Each check runs on the cases that exercise it, so that the whole campaign takes under a minute.
const std::vector<std::pair<Case, std::vector<std::string>>>& plan() {
  static const std::vector<std::pair<Case, std::vector<std::string>>> cases{
      {load_case("table1"),
       {"mesh.", "stencil.", "m-matrix.", "maximum-principle.", "rounding.", "symmetry.",
        "interpolant.", "claims.", "eps-uniform.layers", "eps-uniform.settled", "published."}},
      {load_case("table2"), {"assembly.", "published.differences"}},
      {parse_case(uneven_flow, "uneven-flow"), {"mesh.layer-width"}},
      {parse_case(std::string(built_in_case_text("smooth")) + smooth_value, "smooth"),
       {"assembly.", "solvers.", "manufactured.", "convergence.fixed-eps", "reference."}},
      {load_case("layers"), {"mesh.layer-width", "eps-uniform.convergence"}}};
  return cases;
}

/// The evidence for calling a fault sound: its error over the paper's method's, against the exact
/// solution of `layers` at a tiny eps or of `smooth` at a large one, whichever is worse.
double error_ratio(const Stages& stages) {
  double ratio = 0;
  for (const auto& [name, eps] : {std::pair{"layers", 0x1p-40}, {"smooth", 1.0}}) {
    const auto error = [&](const Stages& method) {
      CaseFacts facts(load_case(name));
      const auto solver = solver_for(method);
      Solves solves(facts, *solver, 1);
      return run_study(solves, {Quantity::error, {eps}, {128}}).uniform().at(128);
    };
    ratio = worse(ratio, error(stages) / error({}));
  }
  return ratio;
}

void run_with_fault(FaultResult& result, const AuditRecord& baseline) {
  Stages stages;
  result.fault.plant(stages);
  std::set<std::string> failed;
  try {
    const auto solver = solver_for(stages);
    for (const auto& [definition, only] : plan()) {
      CheckContext context(definition, *solver, {}, {.only = only});
      context.plan.finest_allowed = 256;
      for (const Outcome& outcome : CheckRunner().run(context)) {
        if (!is_red(outcome.result.status)) continue;
        failed.insert(without_case(outcome.result.name));
        result.is_caught_by_mathematics |= outcome.result.status == Status::fail &&
                                           !outcome.could_not_measure &&
                                           is_mathematical(outcome.result.name);
      }
    }
    for (const std::string& name : check_names()) {
      if (failed.contains(name)) result.alarms.push_back(name);
    }
    if (!result.fault.why_still_sound.empty()) result.error_ratio = error_ratio(stages);
    const AuditRecord record = record_baseline(*solver, {}, 1);
    if (!compare(baseline, record).is_unchanged()) result.alarms.emplace_back("audit.baseline");
  } catch (const std::exception& error) {
    result.alarms.clear();
    result.is_caught_by_mathematics = false;
    result.crash = error.what();
  }
}

}  // namespace

bool Campaign::succeeded() const {
  return std::ranges::none_of(faults,
                              [](const FaultResult& result) { return result.alarms.empty(); }) &&
         std::ranges::all_of(harmless, [](const FaultResult& result) {
           return result.alarms.empty() && result.crash.empty();
         });
}

Campaign run_campaign(const std::vector<std::string>& only, int threads, const Progress& progress) {
  const auto selected = [&](const std::vector<Fault>& faults) {
    std::vector<FaultResult> results;
    for (const Fault& fault : faults) {
      if (is_selected(fault.name, only)) results.push_back({fault});
    }
    return results;
  };
  Campaign campaign{selected(all_faults()), selected(all_harmless_rewrites())};
  if (campaign.faults.empty() && campaign.harmless.empty())
    throw InputError("--only: no fault has such a name");

  const AuditRecord baseline = record_baseline(*solver_for(Stages{}), {}, threads);
  FaultResult control{{"control", "", [](Stages& /*stages*/) {}}};
  run_with_fault(control, baseline);
  if (!control.alarms.empty() || !control.crash.empty()) {
    throw ComputeError(fmt::format("the checks fail with no fault planted: {}{}",
                                   fmt::join(control.alarms, ", "), control.crash));
  }
  const std::size_t faults = campaign.faults.size();
  const std::size_t count = faults + campaign.harmless.size();
  std::atomic<int> done = 0;
  parallel_for(count, threads, [&](std::size_t k) {
    run_with_fault(k < faults ? campaign.faults[k] : campaign.harmless[k - faults], baseline);
    progress(++done / static_cast<double>(count));
  });
  return campaign;
}

}  // namespace annulus::verify::regression
