#include "faults/campaign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <set>

#include "annulus/error.hpp"
#include "audit/compare.hpp"
#include "checks/check.hpp"
#include "support/parallel.hpp"

namespace annulus::verify {
namespace {

/// Each check runs on the cases that exercise it, so that the whole campaign takes under a minute.
const std::vector<std::pair<Case, std::vector<std::string>>>& plan() {
  static const std::vector<std::pair<Case, std::vector<std::string>>> cases{
      {load_case("table1"),
       {"mesh.", "stencil.", "m-matrix.", "maximum-principle.", "rounding.", "symmetry.",
        "interpolant.", "eps-uniform.layers", "eps-uniform.settled", "published."}},
      {load_case("table2"), {"published.differences"}},
      {load_case("smooth"), {"assembly.", "solvers.", "manufactured.", "convergence.fixed-eps"}},
      {load_case("layers"), {"eps-uniform.convergence"}}};
  return cases;
}

void spring(Trap& trap, const AuditRecord& baseline) {
  Pipeline pipeline;
  trap.fault.plant(pipeline);
  std::set<std::string> failed;
  try {
    for (const auto& [subject, only] : plan()) {
      Workbench bench(subject, pipeline, {.only = only});
      bench.finest = 128;
      bench.spare_refinements = 0;
      for (const Outcome& outcome : run_selected(bench)) {
        if (outcome.result.status == Status::fail)
          failed.insert(outcome.result.name.substr(subject.name.size() + 1));
      }
    }
    for (const std::string& name : check_names()) {
      if (failed.contains(name)) trap.alarms.push_back(name);
    }
    const AuditRecord record = record_baseline(pipeline, 1);
    if (!compare(baseline, record).is_unchanged()) trap.alarms.emplace_back("audit.baseline");
  } catch (const std::exception& error) {
    trap.alarms.clear();
    trap.crash = error.what();
  }
}

}  // namespace

bool Trap::is_caught_by_mathematics() const { return std::ranges::any_of(alarms, is_mathematical); }

bool Campaign::succeeded() const {
  return std::ranges::none_of(faults, [](const Trap& trap) { return trap.alarms.empty(); }) &&
         std::ranges::all_of(
             harmless, [](const Trap& trap) { return trap.alarms.empty() && trap.crash.empty(); });
}

Campaign run_campaign(const std::vector<std::string>& only, int threads, const Progress& progress) {
  const auto selected = [&](const std::vector<Fault>& faults) {
    std::vector<Trap> traps;
    for (const Fault& fault : faults) {
      if (is_selected(fault.name, only)) traps.push_back({fault});
    }
    return traps;
  };
  Campaign campaign{selected(all_faults()), selected(all_harmless_rewrites())};
  if (campaign.faults.empty() && campaign.harmless.empty())
    throw InputError("--only: no fault has such a name");

  const AuditRecord baseline = record_baseline({}, threads);
  Trap control{{"control", "", [](Pipeline& /*pipeline*/) {}}};
  spring(control, baseline);
  if (!control.alarms.empty() || !control.crash.empty()) {
    throw ComputeError(fmt::format("the checks fail with no fault planted: {}{}",
                                   fmt::join(control.alarms, ", "), control.crash));
  }
  const std::size_t faults = campaign.faults.size();
  const std::size_t count = faults + campaign.harmless.size();
  std::atomic<int> done = 0;
  parallel_for(count, threads, [&](std::size_t k) {
    spring(k < faults ? campaign.faults[k] : campaign.harmless[k - faults], baseline);
    progress(++done / static_cast<double>(count));
  });
  return campaign;
}

}  // namespace annulus::verify
