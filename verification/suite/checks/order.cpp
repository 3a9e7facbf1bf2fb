#include "checks/order.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "annulus/certify.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "study/ranges.hpp"
#include "study/study_table.hpp"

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
    return {analysis::sustained_order(analysis::by_resolution(uniform), noise_of(row)), &row};
  }
  Verdict lowest{infinity, &study.rows.front()};
  for (const Study::Row& row : study.rows) {
    const double order =
        analysis::sustained_order(analysis::by_resolution(row.values), noise_of(row));
    if (std::isnan(order) || order < lowest.order) lowest = {order, &row};
  }
  return lowest;
}

}  // namespace

void observe_order(Harness& harness, Evidence& finding, const OrderTest& test) {
  // Without multigrid, fine grids take minutes, and the method has failed on its signs already.
  const double small_eps = harness.allowed({0x1p-20}).front();
  const bool is_monotone = has_m_matrix_signs(operator_system(harness, {small_eps, 16, 16}));
  int finest = is_monotone ? test.finest : std::max(test.finest / 4, 4 * test.coarsest);
  const int last = is_monotone ? finest << harness.spare_refinements : finest;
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
  finding.show(study_table(harness.subject().name + ": " + test.quantity, study,
                           doublings(test.coarsest, finest), Show::values));
  const bool is_over_eps = test.is_uniform && study.rows.size() > 1;
  finding.keep(std::move(study), is_over_eps);
}

}  // namespace annulus::verify
