#pragma once

#include <map>
#include <string>
#include <vector>

#include "checks/case_verdict.hpp"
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
  std::string method;
  Claims claims;
  std::vector<CaseVerdict> cases;
  std::vector<Outcome> outcomes;
  std::vector<Figure> figures;
  std::map<std::string, Figure> failure_figures;  ///< by the name of the check whose place it shows

  [[nodiscard]] int count(Status status) const;
  /// The cases that could not be read or evaluated.
  [[nodiscard]] int bad_cases() const;
  /// Whether some check passed that could have failed.
  [[nodiscard]] bool has_evidence() const;
  [[nodiscard]] bool passed() const {
    return count(Status::fail) == 0 && bad_cases() == 0 && has_evidence();
  }
};

Json to_json(const Measurement& m);
Json to_json(const CheckResult& result);
Json run_record(const Run& run);

}  // namespace annulus::verify::regression
