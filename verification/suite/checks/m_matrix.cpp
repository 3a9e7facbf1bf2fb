#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "annulus/matrix.hpp"
#include "checks/conditions.hpp"
#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "matrix/chain.hpp"
#include "numbers/numeric.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

/// A solve that fails is no reason: it fails the check.
SkipReason unless_matrix(Harness& harness) {
  if (!harness.is_outside()) return std::nullopt;
  try {
    for (const Sample& sample : small_samples(harness)) {
      const outside::Answer& answer = harness.answer(harness.problem(sample.eps), sample.n);
      if (answer.matrix || !answer.matrix_error.empty()) return std::nullopt;
    }
  } catch (const ComputeError&) {
    return std::nullopt;
  }
  return "the solver leaves no matrix.mtx";
}

/// `judge` gives the figure of a matrix that an outside solver has left, and what it means.
void observe_left_matrices(Harness& harness, Evidence& finding, const auto& judge) {
  for (const Sample& sample : small_samples(harness)) {
    const outside::Answer& answer = harness.answer(harness.problem(sample.eps), sample.n);
    if (!answer.matrix_error.empty()) throw ComputeError(answer.matrix_error);
    if (!answer.matrix) continue;
    const auto [figure, text] = judge(*answer.matrix);
    if (finding.observe(figure) && figure > 0)
      finding.note(
          fmt::format("matrix.mtx at eps = {}, n = {}: {}", eps_label(sample.eps), sample.n, text));
  }
}

void sign_pattern(Harness& harness, Evidence& finding) {
  if (harness.is_outside()) {
    return observe_left_matrices(harness, finding, [](const outside::MatrixFindings& matrix) {
      const analysis::RowSummary& row = matrix.worst_signs;
      return std::pair(relative(row.largest_off_diagonal, row.magnitude),
                       fmt::format("row {} has the off-diagonal entry {:.6g}", row.row + 1,
                                   row.largest_off_diagonal));
    });
  }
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
  if (harness.is_outside()) {
    return observe_left_matrices(harness, finding, [](const outside::MatrixFindings& matrix) {
      return std::pair(matrix.verdict.kind == analysis::MatrixVerdict::proved ? 0.0 : 1.0,
                       matrix.verdict.reason);
    });
  }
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
  const auto applies = any_reason({unless_monotone, unless_matrix});
  return {
      for_any_solver(
          {"m-matrix.sign-pattern",
           "No off-diagonal entry is positive, and no row sum is negative.",
           "largest such entry, as a fraction of its row", always(at_most(0, "signs are exact")),
           sign_pattern, Sort::claim, applies,
           "A weight turns negative, usually where a cell's Peclet number passes 2. Add diffusion "
           "there, or claim monotone = false with a largest_peclet.",
           "an M-matrix"}),
      for_any_solver(
          {"m-matrix.nonsingular",
           "From every row a chain of negative entries leads to the boundary, which proves a "
           "nonsingular M-matrix.",
           "rows without a chain, or with a wrong sign",
           always(
               at_most(0,
                       "rows are stored as differences, so their sums are exact and the proof has "
                       "no rounding")),
           nonsingular, Sort::claim, applies,
           "Either a weight is negative, or the weights that lead from some nodes to a wall are "
           "all zero."})};
}

}  // namespace annulus::verify
