// A matrix with the M-matrix signs and no negative row sum is nonsingular exactly when a chain of
// non-zero entries leads from every row to one whose sum is positive.
#pragma once

#include <cstddef>
#include <vector>

namespace annulus::verify::analysis {

/// Extends `chained`, which starts as the rows with a positive sum. `for_each_dependant(k, visit)`
/// visits the rows that have a non-zero entry in column k.
void follow_chains(std::vector<bool>& chained, const auto& for_each_dependant) {
  std::vector<std::size_t> frontier;
  for (std::size_t k = 0; k < chained.size(); ++k) {
    if (chained[k]) frontier.push_back(k);
  }
  while (!frontier.empty()) {
    const std::size_t k = frontier.back();
    frontier.pop_back();
    for_each_dependant(k, [&](std::size_t row) {
      if (chained[row]) return;
      chained[row] = true;
      frontier.push_back(row);
    });
  }
}

}  // namespace annulus::verify::analysis
