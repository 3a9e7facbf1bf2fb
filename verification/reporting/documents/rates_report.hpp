#pragma once

#include <string>
#include <vector>

#include "output/document.hpp"
#include "output/json.hpp"
#include "pictures/log_log_plot.hpp"
#include "rates/grid_results.hpp"

namespace annulus::verify {

struct Rates {
  double order;  ///< the one to hold against an expected order; NaN if there is none
  Json json;
  Table table;
  std::string verdict;
  std::string plotted;
  std::vector<Curve> curves;
};

/// Throws InputError if there are too few grids. CSV gets full precision.
Rates analyse_rates(const GridResults& results, const std::string& source, Format format);

}  // namespace annulus::verify
