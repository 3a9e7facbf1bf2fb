#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace annulus::verify::analysis {

inline constexpr std::int64_t max_matrix_rows = 50'000'000;
inline constexpr std::int64_t max_matrix_entries = 200'000'000;
inline constexpr std::size_t max_matrix_bytes = std::size_t{8} << 30U;

struct MatrixEntry {
  int row, column;  ///< from 0
  double value;
  double radius;  ///< the file's decimal number is within this of `value`
};

/// Square. The entries are sorted by row and column, and repeated ones are summed.
struct FileMatrix {
  int rows;
  std::vector<MatrixEntry> entries;
  /// The most significant digits that an entry shows, and the power of ten of the finest one.
  int digits = 0, finest_place = std::numeric_limits<int>::max();
};

/// Throws InputError.
FileMatrix parse_matrix_market(std::string_view text, const std::string& source);

/// An entry of radius 0 is a multiple of 2^-10, so sums of them are exact while they stay below
/// this.
inline constexpr double exact_sum_limit = 0x1p42;

}  // namespace annulus::verify::analysis
