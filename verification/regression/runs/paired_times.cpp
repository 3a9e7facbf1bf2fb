#include "runs/paired_times.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "annulus/error.hpp"
#include "numbers/median.hpp"

namespace annulus::verify::regression {
namespace {

/// The slow-down that must be found. Half of it raises an alert, which is clear of good_ratio.
constexpr double target = 0.15;
constexpr double least_tolerance = target / 2;

/// After so many rounds, the true median lies beyond the ratio with `outliers` outside it in under
/// 1 case of 1,000. That is the sign test, which holds for noise of any shape.
struct Look {
  int rounds, outliers;
};
constexpr std::array<Look, 4> looks{{{10, 0}, {20, 2}, {40, 9}, {80, 25}}};

}  // namespace

PairedTimes time_turn_about(const std::function<double()>& old_time,
                            const std::function<double()>& new_time) {
  std::vector<double> ratios;
  PairedTimes result{};
  for (const auto [rounds, outliers] : looks) {
    while (std::ssize(ratios) < rounds) {
      // Each goes first in turn, so that a drift favours neither.
      const bool is_new_first = ratios.size() % 2 == 1;
      const double first = is_new_first ? new_time() : old_time();
      const double second = is_new_first ? old_time() : new_time();
      if (!(first > 0 && second > 0 && std::isfinite(first + second)))
        throw ComputeError("a paired run gave a time that is not a positive number");
      ratios.push_back(is_new_first ? first / second : second / first);
    }
    std::ranges::sort(ratios);
    const double median = median_of(ratios);
    const double low = ratios[outliers];
    const double high = ratios[rounds - 1 - outliers];
    // So an alert needs even the low end to be slower than good_ratio.
    result = {median, std::max(least_tolerance, median / low * good_ratio - 1), rounds};
    if ((median <= good_ratio && high < 1 + target) || low > 1 + least_tolerance) break;
  }
  return result;
}

}  // namespace annulus::verify::regression
