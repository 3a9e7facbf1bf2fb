#include "convergence/orders.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "numbers/numeric.hpp"

namespace annulus::verify::analysis {
namespace {

/// Values whose steps shrink fast are heading for a plateau, which Aitken's extrapolation finds. If
/// that is over half the last value, this is the order that they will have two grids on.
double order_towards_plateau(const ByResolution& sequence) {
  if (sequence.size() < 3) return infinity;
  const auto [fine_n, fine] = *sequence.rbegin();
  const auto [medium_n, medium] = *std::next(sequence.rbegin());
  const auto [coarse_n, coarse] = *std::next(sequence.rbegin(), 2);
  const double shrink = (medium - fine) / (coarse - medium);
  const bool is_geometric =
      std::abs(std::log(fine_n / medium_n) / std::log(medium_n / coarse_n) - 1) < 0.1;
  if (!(is_geometric && fine < medium && shrink > 0 && shrink < 1)) return infinity;
  // A second-order term that gives way to a first-order one looks the same, but ends at order 1.
  if (std::log(medium / fine) > 0.5 * std::log(fine_n / medium_n)) return infinity;
  const double excess = (medium - fine) * shrink / (1 - shrink);
  const double plateau = fine - excess;
  if (plateau <= fine / 2) return infinity;
  return std::log((plateau + excess * shrink) / (plateau + excess * shrink * shrink)) /
         std::log(fine_n / medium_n);
}

}  // namespace

double fitted_order(const ByResolution& sequence) {
  double mean = 0;
  for (const auto& entry : sequence)
    mean += std::log(entry.first) / static_cast<double>(sequence.size());
  if (sequence.size() < 2) return not_a_number;
  // From the first value, so that equal ones give exactly 0.
  const double first = std::log(sequence.begin()->second);
  double covariance = 0;
  double variance = 0;
  for (const auto& [n, value] : sequence) {
    const double x = std::log(n) - mean;
    covariance += x * ((std::isfinite(first) ? first : 0) - std::log(value));
    variance += x * x;
  }
  return covariance / variance;
}

double finest_order(const ByResolution& sequence) {
  if (sequence.size() < 3) return fitted_order(sequence);
  const double fitted = fitted_order({std::prev(sequence.end(), 3), sequence.end()});
  const double last = fitted_order({std::prev(sequence.end(), 2), sequence.end()});
  return last < fitted / 2 ? std::min(last, fitted) : fitted;
}

double sustained_order(const ByResolution& sequence, double noise) {
  if (sequence.size() < 2) return not_a_number;
  const auto peak = std::ranges::max_element(
      sequence, {}, [](const auto& entry) { return magnitude_bits(entry.second); });
  if (!std::isfinite(peak->second)) return not_a_number;
  if (sequence.rbegin()->second <= noise) return infinity;
  const auto tail = std::prev(sequence.end(), sequence.size() < 3 ? 2 : 3);
  const auto start = peak->first < tail->first ? peak : tail;
  const double order = -worse(-fitted_order({start, sequence.end()}), -finest_order(sequence));
  return -worse(-order, -order_towards_plateau(sequence));
}

}  // namespace annulus::verify::analysis
