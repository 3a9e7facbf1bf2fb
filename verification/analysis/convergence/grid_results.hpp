#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "convergence/uniformity.hpp"

namespace annulus::verify::analysis {

inline constexpr std::size_t max_csv_bytes = std::size_t{64} << 20U;

/// Someone's errors, or values of a quantity, on several grids.
struct GridResults {
  bool is_by_h = false;  ///< the file gave h, whose reciprocal is the resolution
  bool has_eps = false;
  bool are_errors = false;
  ErrorsByEps by_eps;  ///< under 0, without an eps column
};

/// Reads CSV with the columns n or h, error or value, and perhaps eps. Throws InputError.
GridResults parse_grid_results(std::string_view text, const std::string& source);

}  // namespace annulus::verify::analysis
