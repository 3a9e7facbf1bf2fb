#pragma once

#include <optional>
#include <string>
#include <vector>

#include "convergence/grid_results.hpp"
#include "documents/document.hpp"
#include "json/json.hpp"
#include "pictures/plot.hpp"

namespace annulus::verify::reporting {

struct Rates {
  double order;  ///< the one to hold against an expected order, the lowest of several; NaN if there
                 ///< is none
  Json json;
  analysis::Table table;
  std::vector<std::string> verdicts;
  std::string plotted;
  std::vector<Curve> curves;
};

/// Throws InputError if there are too few grids. CSV gets full precision.
Rates analyse_rates(const analysis::GridResults& results, const std::string& source, Format format,
                    std::optional<double> expected);

}  // namespace annulus::verify::reporting
