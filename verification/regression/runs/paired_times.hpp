// Times two programs turn about, so that whatever slows the machine slows both.
#pragma once

#include <functional>

namespace annulus::verify::regression {

/// Up to this ratio, a program counts as no slower: where the linker puts a loop is worth a few per
/// cent.
inline constexpr double good_ratio = 1.05;

struct PairedTimes {
  double ratio;      ///< the median, over the rounds, of the new time over the old
  double tolerance;  ///< it is slower if the ratio is above 1 + tolerance; noise widens it
  int rounds;
};

/// Each function runs its program once, and returns the time. It stops once the verdict is clear.
/// Throws ComputeError for a time that is not a positive number.
PairedTimes time_turn_about(const std::function<double()>& old_time,
                            const std::function<double()>& new_time);

}  // namespace annulus::verify::regression
