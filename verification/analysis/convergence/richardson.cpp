#include "convergence/richardson.hpp"

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <cmath>
#include <iterator>

#include "convergence/judgement.hpp"
#include "numbers/numeric.hpp"

namespace annulus::verify::analysis {
namespace {

/// The next term of the error moves an order by up to this share, on grids that resolve u.
constexpr double order_spread = 0.25;

/// The changes of a value from the coarse grid to the medium one, and on to the fine one.
struct Steps {
  double fine, coarse;
  double fine_log_ratio, coarse_log_ratio;  ///< ln r21 and ln r32

  [[nodiscard]] bool is_monotone() const { return (fine > 0) == (coarse > 0); }
  /// The sum of all that would follow a fine step of this size, at the order p: step / (r^p - 1).
  [[nodiscard]] double rest(double step, double p) const {
    return step / std::expm1(p * fine_log_ratio);
  }
};

/// Solves p ln r21 = ln|e32/e21| + ln((r21^p - s) / (r32^p - s)), where s is the sign of e32/e21.
/// Celik's outer absolute value is left out, since it would turn a negative order into a positive.
double observed_order(const Steps& steps) {
  const auto log_factor = [&](double x) {
    return steps.is_monotone() ? std::log(-std::expm1(-x)) : std::log1p(std::exp(-x));
  };
  const auto excess = [&](double p) {
    return p * steps.coarse_log_ratio + log_factor(p * steps.coarse_log_ratio) -
           log_factor(p * steps.fine_log_ratio) - std::log(std::abs(steps.coarse / steps.fine));
  };
  // An order below this is rounding in data whose steps do not shrink.
  constexpr double least = 1e-6;
  constexpr double greatest = 1e6;
  if (!(excess(least) < 0 && excess(greatest) > 0)) return not_a_number;
  return boost::math::tools::bisect(excess, least, greatest,
                                    boost::math::tools::eps_tolerance<double>())
      .first;
}

/// From the values alone, the observed order is taken unless it is too high to trust. Without an
/// expected order, most codes have 2, and few have more than 4.
void estimate_from_table(const Steps& steps, double expected, double rounding,
                         Extrapolation& found) {
  found.is_asymptotic = found.order <= (1 + order_spread) * (expected > 0 ? expected : 4);
  if (!found.is_asymptotic) found.fallback_order = expected > 0 ? expected : 2;
  const double order = found.fallback_order.value_or(found.order);
  // Equal values may be converged, or may be one run pasted twice. So the band comes from the step
  // that the one before would lead to.
  if (std::abs(steps.fine) <= rounding) {
    found.uncertainty = 3 * std::abs(steps.coarse) / std::expm1(order * steps.coarse_log_ratio) /
                        std::exp(order * steps.fine_log_ratio);
  } else if (found.behaviour == Behaviour::divergent) {
    found = {found.behaviour, not_a_number, not_a_number, not_a_number, not_a_number, false};
    return;
  } else {
    found.value += steps.rest(steps.fine, order);
    found.uncertainty = (found.is_asymptotic ? 1.25 : 3) * std::abs(steps.rest(steps.fine, order));
  }
  found.uncertainty = std::max(found.uncertainty, rounding);
}

void estimate_within_bounds(const Steps& steps, double expected, const ErrorBounds& bounds,
                            Extrapolation& found) {
  if (!steps.is_monotone()) found.order = not_a_number;
  const auto [fine_bound, coarse_bound] = bounds.steps;
  const Judgement fall = judge({{1, coarse_bound}, {std::exp(steps.fine_log_ratio), fine_bound}},
                               {.order = (1 - order_spread) * expected});
  const bool bounds_fall = bounds.may_be_asymptotic && fall.verdict == Verdict::shown;
  // With falling bounds, a value that does not move is one that a symmetry fixes.
  const double moved =
      bounds_fall ? std::abs(steps.fine) + std::abs(steps.coarse) : fine_bound + coarse_bound;
  found.uncertainty = 4 * bounds.noise + bounds.shared_error;
  found.is_asymptotic = bounds.may_be_asymptotic && moved <= 4 * bounds.noise;
  if (found.is_asymptotic) return;

  found.is_asymptotic = bounds_fall && std::abs(found.order / expected - 1) <= order_spread;
  if (found.is_asymptotic) {
    // Removes the term of the expected order, and then the next from what that leaves.
    const double left = steps.fine + steps.rest(steps.fine - steps.coarse, expected);
    found.value += steps.rest(steps.fine, expected) + steps.rest(left, expected + 1);
    found.uncertainty +=
        1.25 * steps.rest(fine_bound, std::min({found.order, fall.order, expected}));
    return;
  }
  // An order under 1 is mostly one that is still rising, and would overshoot.
  const double shift =
      found.order > 0 ? steps.rest(steps.fine, std::clamp(found.order, 1.0, 2.0)) : 0;
  // An unresolved interior layer converges with order 1/2, so no more is counted on.
  const double trusted = std::min({fall.order, expected, 0.5});
  const double band =
      trusted > 0.1 ? 3 * steps.rest(std::max(fine_bound, coarse_bound / 2), trusted) : infinity;
  found.value += shift;
  found.uncertainty = std::min(found.uncertainty + band, bounds.largest + std::abs(shift));
}

}  // namespace

Extrapolation extrapolate(const ByResolution& values, std::optional<double> expected,
                          const std::optional<ErrorBounds>& bounds) {
  const double known = expected.value_or(0);
  const auto [fine_n, fine] = *values.rbegin();
  const auto [medium_n, medium] = *std::next(values.rbegin());
  const auto [coarse_n, coarse] = *std::next(values.rbegin(), 2);
  const Steps steps{fine - medium, medium - coarse, std::log(fine_n / medium_n),
                    std::log(medium_n / coarse_n)};
  // A computed value carries a few roundings, and a step twice as many.
  const double rounding = 16 * unit_roundoff * std::abs(fine);
  Extrapolation found{Behaviour::monotone, not_a_number, fine, 0, 0, false};
  if (!(std::abs(steps.fine) <= rounding)) {
    found.order = observed_order(steps);
    if (!steps.is_monotone()) found.behaviour = Behaviour::oscillatory;
    if (std::isnan(found.order)) found.behaviour = Behaviour::divergent;
  }
  if (bounds) {
    estimate_within_bounds(steps, known, *bounds, found);
  } else {
    estimate_from_table(steps, known, rounding, found);
  }
  found.gci = relative(found.uncertainty, std::abs(fine));
  return found;
}

}  // namespace annulus::verify::analysis
