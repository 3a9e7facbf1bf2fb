#include "checks/order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "checks/exact_data.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "study/ranges.hpp"
#include "study/reference_error.hpp"
#include "study/study_table.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

/// Four solves' errors, which is also far above the rounding of a truncation error.
double noise_of(Harness& harness, const Study::Row& row) {
  return 4 * harness.accuracy() * scale_of(harness, row.magnitude, row.eps);
}

/// The largest on the finest grid, as a fraction of the largest max|u|.
double relative_error(const Study& study) {
  return relative(study.uniform().rbegin()->second,
                  std::ranges::max(study.rows, {}, &Study::Row::magnitude).magnitude);
}

/// On both of the last two refinements.
bool falls_twice(const Sequence& errors) {
  const int n = errors.rbegin()->first;
  return errors.at(n) < errors.at(n / 2) && errors.at(n / 2) < errors.at(n / 4);
}

analysis::UniformOrder judge(Harness& harness, const Study& study, bool is_uniform, double least) {
  if (is_uniform) {
    analysis::ErrorsByEps errors;
    double noise = 0;
    for (const Study::Row& row : study.rows) {
      errors[row.eps] = analysis::by_resolution(row.values);
      noise = std::max(noise, noise_of(harness, row));
    }
    analysis::UniformOrder verdict = analysis::judge_uniformity(errors, least, noise);
    // An unresolved jump leaves half its height, and may wobble its way down to that.
    if (const double error = relative_error(study); verdict.order >= least && error > 0.4) {
      verdict = {
          0, analysis::UniformOrder::Symptom::slow, verdict.eps,
          fmt::format("the largest error over eps is still {:.0f} % of max|u| on the finest grid",
                      100 * error)};
    }
    return verdict;
  }
  analysis::UniformOrder lowest{
      infinity, {}, study.rows.front().eps, "it is exact to the solver's accuracy"};
  for (const Study::Row& row : study.rows) {
    const double order =
        analysis::sustained_order(analysis::by_resolution(row.values), noise_of(harness, row));
    if (std::isnan(order) || order < lowest.order) {
      lowest = {
          order,
          {},
          row.eps,
          fmt::format(
              "at eps = {} it is {:.3g} on the finest grid, and has the sustained order {:.2f}",
              eps_label(row.eps), row.values.rbegin()->second, order)};
    }
  }
  return lowest;
}

}  // namespace

analysis::UniformOrder observe_order(Harness& harness, Evidence& finding, const OrderTest& test) {
  const bool is_fast = harness.is_outside() || harness.has_signs(std::ranges::min(test.eps));
  const int allowed = harness.largest_n() / test.reach;
  int finest =
      std::min(is_fast ? test.finest : std::max(test.finest / 4, 4 * test.coarsest), allowed);
  const int last = std::min(
      finest << std::min({harness.spare_refinements, test.most_refinements, is_fast ? 2 : 1}),
      allowed);
  Study study = test.study(test.eps, doublings(test.coarsest, finest));
  analysis::UniformOrder verdict = judge(harness, study, test.is_uniform, finding.limit());
  // Finer grids may yet show an order, or a plateau, but cannot mend NaN.
  while (finest < last && verdict.order < std::max(finding.limit(), test.convincing_order)) {
    finest *= 2;
    const Study finer = test.study(test.eps, {finest});
    for (std::size_t k = 0; k < study.rows.size(); ++k) {
      study.rows[k].values[finest] = finer.rows[k].values.at(finest);
      study.rows[k].worst[finest] = finer.rows[k].worst.at(finest);
    }
    verdict = judge(harness, study, test.is_uniform, finding.limit());
  }
  std::string quantity = test.quantity;
  // Differences wobble on coarse grids, and an outside solver has no finer ones. Its errors do not,
  // and the same solves give one more of them.
  if (harness.is_outside() && test.reach > 1 && verdict.order < finding.limit()) {
    Study errors =
        reference_error_study(harness, test.eps, doublings(test.coarsest, test.reach * finest));
    const analysis::UniformOrder second = judge(harness, errors, test.is_uniform, finding.limit());
    if (second.order >= finding.limit() && falls_twice(errors.uniform())) {
      quantity = harness.subject().exact ? "error against the exact solution"
                                         : "error against a finer built-in solve";
      std::tie(study, verdict, finest) = std::tuple(std::move(errors), second, test.reach * finest);
    }
  }
  finding.observe(verdict.order,
                  std::ranges::find(study.rows, verdict.eps, &Study::Row::eps)->worst.at(finest));
  finding.note(fmt::format("{}, up to N = {}: {}", quantity, finest, verdict.reason));
  const double largest = study.uniform().at(finest);
  finding.measure(fmt::format("largest at N={}", finest), largest,
                  relative(noise_of(harness, study.worst_row(finest)), largest));
  finding.show(study_table(harness.subject().name + ": " + quantity, study,
                           doublings(test.coarsest, finest), Show::values));
  finding.keep(std::move(study), test.is_uniform);
  return verdict;
}

double order_of_logarithm(const Claims& claims, double coarse, double fine) {
  return claims.log_power * std::log(std::log(fine) / std::log(coarse)) / std::log(fine / coarse);
}

std::optional<std::string> blame_exact_data(Harness& harness) {
  const DataMismatch mismatch = exact_data_mismatch(harness);
  if (mismatch.size <= DataMismatch::negligible) return std::nullopt;
  return "The case is at fault, not the method: " + mismatch.description + ".";
}

}  // namespace annulus::verify
