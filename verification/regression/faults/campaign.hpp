#pragma once

#include <string>
#include <vector>

#include "faults/fault.hpp"
#include "output/document.hpp"
#include "study/workbench.hpp"

namespace annulus::verify {

struct Trap {
  Fault fault;
  std::vector<std::string> alarms{};  ///< the checks that failed
  std::string crash{};                ///< an exception that escaped the checks; it is no catch

  [[nodiscard]] bool is_caught_by_mathematics() const;
};

struct Campaign {
  std::vector<Trap> faults, harmless;

  /// Every fault is caught and no harmless rewrite is.
  [[nodiscard]] bool succeeded() const;
};

/// Plants those whose names match `only`. Throws ComputeError if the checks fail without a fault,
/// since every fault would then count as caught.
Campaign run_campaign(const std::vector<std::string>& only, int threads, const Progress& progress);

std::string campaign_report(const Campaign& campaign, Format format);

}  // namespace annulus::verify
