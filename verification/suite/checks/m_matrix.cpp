#include <algorithm>
#include <utility>

#include "annulus/matrix.hpp"
#include "checks/conditions.hpp"
#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "matrix/chain.hpp"

namespace annulus::verify {
namespace {

void sign_pattern(Harness& harness, Evidence& finding) {
  for (const Sample& sample : standard_samples(harness)) {
    const System system = operator_system(harness, sample);
    for_each_interior_node(system.grid, [&](int i, int j, std::size_t k) {
      for (const auto& [weight, name] :
           {std::pair{system.inward[k], "the inward neighbour's entry"},
            {system.outward[k], "the outward neighbour's entry"},
            {system.clockwise[k], "the clockwise neighbour's entry"},
            {system.counterclockwise[k], "the counterclockwise neighbour's entry"},
            {system.b(k), "minus the row sum"}}) {
        if (finding.observe(0 - weight / row_scale(system, k), system.grid, sample.eps, i, j))
          finding.note(name);
      }
    });
  }
}

/// Marks the rows with the right signs from which non-zero entries lead to a circle, or to b > 0.
std::vector<bool> chained_rows(const System& system) {
  const Grid& grid = system.grid;
  std::vector<bool> chained(grid.size());
  const auto has_signs = [&](std::size_t k) {
    const auto [w, e, s, t] = system.weights(k);
    return std::min({w, e, s, t, system.b(k)}) >= 0 && std::isfinite(system.diagonal(k));
  };
  for_each_node(grid, [&](int i, int /*j*/, std::size_t k) {
    chained[k] = has_signs(k) && (i == 0 || i == grid.n || system.b(k) > 0);
  });
  analysis::follow_chains(chained, [&](std::size_t k, const auto& visit) {
    const auto link = [&](const Array<double>& weight, std::size_t row) {
      if (weight[row] > 0 && has_signs(row)) visit(row);
    };
    const std::size_t line = grid.radius.size();  // the weights are 0 on the circles
    link(system.inward, (k + 1) % grid.size());
    link(system.outward, (k + grid.size() - 1) % grid.size());
    link(system.clockwise, (k + line) % grid.size());
    link(system.counterclockwise, (k + grid.size() - line) % grid.size());
  });
  return chained;
}

void nonsingular(Harness& harness, Evidence& finding) {
  for (const Sample& sample : standard_samples(harness)) {
    const System system = operator_system(harness, sample);
    const std::vector<bool> chained = chained_rows(system);
    const auto first =
        static_cast<int>(std::find(chained.begin(), chained.end(), false) - chained.begin());
    const auto count = static_cast<double>(std::count(chained.begin(), chained.end(), false));
    if (count == 0) {
      finding.observe(0);
    } else {
      finding.observe(count, system.grid, sample.eps, first % (sample.n + 1),
                      first / (sample.n + 1));
    }
  }
}

}  // namespace

std::vector<BuiltInCheck> m_matrix_checks() {
  return {
      {"m-matrix.sign-pattern", "No off-diagonal entry is positive, and no row sum is negative.",
       "largest such entry, as a fraction of its row", always(at_most(0, "signs are exact")),
       sign_pattern, Sort::claim, unless_monotone,
       "A weight turns negative, usually where a cell's Peclet number passes 2. Add diffusion "
       "there, or claim monotone = false with a largest_peclet.",
       "an M-matrix"},
      {"m-matrix.nonsingular",
       "From every row a chain of negative entries leads to the boundary, which proves a "
       "nonsingular M-matrix.",
       "rows without a chain, or with a wrong sign",
       always(at_most(0,
                      "rows are stored as differences, so their sums are exact and the proof has "
                      "no rounding")),
       nonsingular, Sort::claim, unless_monotone,
       "Either a weight is negative, or the weights that lead from some nodes to a wall are all "
       "zero."}};
}

}  // namespace annulus::verify
