#include "convergence/three_grids.hpp"

#include <algorithm>
#include <cmath>

namespace annulus::verify::analysis {

Estimate estimate_limit(const OnThreeGrids& data, double expected_order) {
  const auto [fine, medium, coarse] = data.values;
  const auto [fine_bound, coarse_bound] = data.step_bounds;
  const double order = std::log2((medium - coarse) / (fine - medium));
  if (fine_bound + coarse_bound <= 4 * data.noise) return {fine, 4 * data.noise, order, true};
  // The sum of all the steps that would follow this one.
  const auto rest = [](double step, double p) { return step / (std::exp2(p) - 1); };

  // The next term of the error moves the order by this much on grids that resolve the solution.
  if (std::abs(order / expected_order - 1) <= 0.2) {
    // Removes the terms of the expected order and of the next.
    const double once = fine + rest(fine - medium, expected_order);
    const double before = medium + rest(medium - coarse, expected_order);
    const double value = once + rest(once - before, expected_order + 1);
    return {value, 1.25 * rest(fine_bound, std::min(order, expected_order)) + 4 * data.noise, order,
            true};
  }
  const double value = order >= 0.5 ? fine + rest(fine - medium, std::min(order, 2.0)) : fine;
  const double trusted = std::min({std::log2(coarse_bound / fine_bound), expected_order, 1.0});
  if (!(trusted > 0.1)) return {value, data.largest_error + std::abs(value - fine), order, false};
  const double step = std::max(fine_bound, coarse_bound / std::exp2(expected_order));
  return {value,
          std::min(3 * rest(step, trusted) + 4 * data.noise,
                   data.largest_error + std::abs(value - fine)),
          order, false};
}

}  // namespace annulus::verify::analysis
