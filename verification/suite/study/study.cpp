#include "study/study.hpp"

#include <algorithm>
#include <cmath>

#include "support/numeric.hpp"

namespace annulus::verify {

Sequence orders(const Sequence& sequence) {
  Sequence result;
  for (const auto& [n, value] : sequence) {
    if (sequence.contains(2 * n)) result[n] = std::log2(value / sequence.at(2 * n));
  }
  return result;
}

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

Sequence Study::uniform() const {
  Sequence result;
  for (const Row& row : rows) {
    for (const auto& [n, value] : row.values) result[n] = worse(result[n], value);
  }
  return result;
}

const Study::Row& Study::worst_row(int n) const {
  return *std::ranges::max_element(
      rows, {}, [n](const Row& row) { return magnitude_bits(row.values.at(n)); });
}

std::vector<int> doublings(int first, int last) {
  std::vector<int> sizes;
  for (int n = first; n <= last; n *= 2) sizes.push_back(n);
  return sizes;
}

std::vector<double> paper_eps() {
  std::vector<double> values;
  for (int k = 0; k <= 20; ++k) values.push_back(std::ldexp(1.0, -k));
  return values;
}

}  // namespace annulus::verify
