#pragma once

#include <string>
#include <vector>

#include "checks/check.hpp"
#include "json/json.hpp"
#include "study/figures.hpp"

namespace annulus::verify::regression {

/// One run of `annulus verify`.
struct Run {
  /// Stamps it with the time, the commit that the program was built from, and the machine.
  /// ANNULUS_TIME, ANNULUS_COMMIT and ANNULUS_MACHINE override them.
  Run();

  std::string time, commit, subject, machine;
  std::vector<Outcome> outcomes;
  std::vector<Figure> figures;

  [[nodiscard]] int count(Status status) const;
  /// A run in which nothing was checked has not passed.
  [[nodiscard]] bool passed() const { return count(Status::fail) == 0 && count(Status::pass) > 0; }
};

Json to_json(const CheckResult& result);
Json run_record(const Run& run);

}  // namespace annulus::verify::regression
