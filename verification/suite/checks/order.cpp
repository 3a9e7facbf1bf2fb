#include "checks/order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "checks/sweep.hpp"
#include "reference/certificate.hpp"
#include "study/study_table.hpp"
#include "support/numeric.hpp"

namespace annulus::verify {
namespace {

/// Four solves' errors of 1e-9, which is also far above the rounding of a truncation error.
double noise_of(const Study::Row& row) { return 4e-9 * row.magnitude; }

struct Verdict {
  double order;
  const Study::Row* row;
};

Verdict judge(const Study& study, bool is_uniform) {
  if (is_uniform) {
    const Sequence uniform = study.uniform();
    const Study::Row& row = study.worst_row(uniform.rbegin()->first);
    return {sustained_order(by_resolution(uniform), noise_of(row)), &row};
  }
  Verdict lowest{infinity, &study.rows.front()};
  for (const Study::Row& row : study.rows) {
    const double order = sustained_order(by_resolution(row.values), noise_of(row));
    if (std::isnan(order) || order < lowest.order) lowest = {order, &row};
  }
  return lowest;
}

}  // namespace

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

void observe_order(Workbench& bench, Finding& finding, const OrderTest& test) {
  // Without multigrid, fine grids take minutes, and the method has failed on its signs already.
  const double small_eps = bench.allowed({0x1p-20}).front();
  const bool is_monotone = has_m_matrix_signs(operator_system(bench, {small_eps, 16, 16}));
  int finest = is_monotone ? test.finest : std::max(test.finest / 4, 4 * test.coarsest);
  const int last = is_monotone ? finest << bench.spare_refinements : finest;
  Study study = test.study(doublings(test.coarsest, finest));
  while (finest < last && !finding.allows(judge(study, test.is_uniform).order)) {
    finest *= 2;
    const Study finer = test.study({finest});
    for (std::size_t k = 0; k < study.rows.size(); ++k) {
      study.rows[k].values[finest] = finer.rows[k].values.at(finest);
      study.rows[k].worst[finest] = finer.rows[k].worst.at(finest);
    }
  }
  if (std::ranges::all_of(study.rows, [](const Study::Row& row) { return row.magnitude == 0; }) &&
      study.uniform().at(finest) == 0) {
    return finding.skip("the solution is zero");
  }
  const Verdict verdict = judge(study, test.is_uniform);
  finding.observe(verdict.order, verdict.row->worst.at(finest));
  if (std::isinf(verdict.order)) finding.note("exact to the solver's accuracy");
  const double largest = study.uniform().at(finest);
  finding.measure(fmt::format("largest at N={}", finest), largest,
                  relative(noise_of(study.worst_row(finest)), largest));
  finding.show(study_table(bench.subject().name + ": " + test.quantity, study,
                           doublings(test.coarsest, finest), Show::values));
  finding.keep(std::move(study));
}

}  // namespace annulus::verify
