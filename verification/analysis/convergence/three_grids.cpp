#include "convergence/three_grids.hpp"

#include <algorithm>
#include <cmath>

namespace annulus::verify::analysis {

Estimate estimate_limit(const OnThreeGrids& data, double expected_order) {
  const auto [fine, medium, coarse] = data.values;
  const auto [fine_bound, coarse_bound] = data.step_bounds;
  const double order = std::log2((medium - coarse) / (fine - medium));
  const double order_of_bounds = std::log2(coarse_bound / fine_bound);
  const double floor = 4 * data.noise + data.shared_error;
  // The sum of all the steps that would follow this one.
  const auto rest = [](double step, double p) { return step / (std::exp2(p) - 1); };
  // The next term of the error moves an order by this much, on grids that resolve the solution.
  const auto is_expected = [&](double p) { return std::abs(p / expected_order - 1) <= 0.25; };

  const bool bounds_fall = data.may_be_asymptotic && order_of_bounds >= 0.75 * expected_order;
  // With falling bounds, a value that does not move is one that a symmetry fixes.
  const double moved =
      bounds_fall ? std::abs(fine - medium) + std::abs(medium - coarse) : fine_bound + coarse_bound;
  if (data.may_be_asymptotic && moved <= 4 * data.noise) return {fine, floor, order, true};
  if (bounds_fall && is_expected(order)) {
    // Removes the terms of the expected order and of the next.
    const double once = fine + rest(fine - medium, expected_order);
    const double before = medium + rest(medium - coarse, expected_order);
    const double lowest = std::min({order, order_of_bounds, expected_order});
    return {once + rest(once - before, expected_order + 1), 1.25 * rest(fine_bound, lowest) + floor,
            order, true};
  }
  // An order under 1 is mostly one that is still rising, and would overshoot.
  const double value = order > 0 ? fine + rest(fine - medium, std::clamp(order, 1.0, 2.0)) : fine;
  const double largest = data.largest_error + std::abs(value - fine);
  // An unresolved interior layer converges with order 1/2, so no more is counted on.
  const double trusted = std::min({order_of_bounds, expected_order, 0.5});
  if (!(trusted > 0.1)) return {value, largest, order, false};
  const double step = std::max(fine_bound, coarse_bound / 2);
  return {value, std::min(3 * rest(step, trusted) + floor, largest), order, false};
}

}  // namespace annulus::verify::analysis
