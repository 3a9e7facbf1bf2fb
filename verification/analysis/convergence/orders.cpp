#include "convergence/orders.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "numbers/numeric.hpp"

namespace annulus::verify::analysis {

double fitted_order(const ByResolution& sequence) {
  double mean = 0;
  for (const auto& entry : sequence)
    mean += std::log(entry.first) / static_cast<double>(sequence.size());
  double covariance = 0;
  double variance = 0;
  for (const auto& [n, value] : sequence) {
    const double x = std::log(n) - mean;
    covariance += x * std::log(value);
    variance += x * x;
  }
  return sequence.size() < 2 ? not_a_number : -covariance / variance;
}

double sustained_order(const ByResolution& sequence, double noise) {
  if (sequence.size() < 3) return not_a_number;
  const auto peak = std::ranges::max_element(
      sequence, {}, [](const auto& entry) { return magnitude_bits(entry.second); });
  if (!std::isfinite(peak->second)) return not_a_number;
  if (sequence.rbegin()->second <= noise) return infinity;
  const auto tail = std::prev(sequence.end(), 3);
  const auto start = peak->first < tail->first ? peak : tail;
  return -worse(-fitted_order({start, sequence.end()}), -fitted_order({tail, sequence.end()}));
}

}  // namespace annulus::verify::analysis
