#pragma once

#include <map>
#include <string>
#include <vector>

#include "json/json.hpp"
#include "measure/figures.hpp"
#include "verdicts/verdicts.hpp"

namespace annulus::verify::regression {

/// One run of `annulus verify`.
struct Run : Verdicts {
  /// Stamps it with the time, the commit that the program was built from, and the machine.
  /// ANNULUS_TIME, ANNULUS_COMMIT and ANNULUS_MACHINE override them.
  Run();

  std::string time, commit, subject, machine;
  std::string method;
  std::vector<Figure> figures;
  std::map<std::string, Figure> failure_figures;  ///< by the name of the check whose place it shows
};

Json to_json(const Measurement& m);
Json to_json(const CheckResult& result);
Json run_record(const Run& run);

}  // namespace annulus::verify::regression
