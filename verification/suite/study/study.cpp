#include "annulus/verify/study.hpp"

#include <algorithm>
#include <cmath>

#include "numbers/numeric.hpp"

namespace annulus::verify {

Sequence orders(const Sequence& sequence) {
  Sequence result;
  for (const auto& [n, value] : sequence) {
    if (sequence.contains(2 * n)) result[n] = std::log2(value / sequence.at(2 * n));
  }
  return result;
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

}  // namespace annulus::verify
