// Cuts a series of timings into levels, by binary segmentation against its own noise, and
// compares the latest level with the lowest that lasted. A drift is a staircase of levels.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

namespace annulus::verify::regression {

/// Nights that a baseline needs, and nights that make a slow-down lasting.
inline constexpr std::size_t learning_nights = 10;
inline constexpr std::size_t lasting_nights = 3;

struct Slowdown {
  std::size_t first;  ///< the first bad night
  double size;        ///< in the logarithm
  /// The nights of the level that it is measured from.
  std::size_t baseline_begin, baseline_end;
};

/// `logs` are the logarithms of the timings. If `accepted` is not 0, the level reached after that
/// many nights is the new baseline.
std::optional<Slowdown> find_slowdown(std::span<const double> logs, std::size_t accepted = 0);

}  // namespace annulus::verify::regression
