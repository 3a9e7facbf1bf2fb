#pragma once

#include <string>
#include <vector>

#include "convergence/grid_results.hpp"
#include "documents/document.hpp"
#include "json/json.hpp"
#include "pictures/plot.hpp"

namespace annulus::verify::reporting {

struct Rates {
  double order;  ///< the one to hold against an expected order; NaN if there is none
  Json json;
  analysis::Table table;
  std::string verdict;
  std::string plotted;
  std::vector<Curve> curves;
};

/// Throws InputError if there are too few grids. CSV gets full precision.
Rates analyse_rates(const analysis::GridResults& results, const std::string& source, Format format);

}  // namespace annulus::verify::reporting
