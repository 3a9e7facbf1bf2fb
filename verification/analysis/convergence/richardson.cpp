#include "convergence/richardson.hpp"

#include <boost/math/tools/roots.hpp>
#include <cmath>
#include <iterator>

#include "numbers/numeric.hpp"

namespace annulus::verify::analysis {

Extrapolation extrapolate(const ByResolution& values, std::optional<double> expected) {
  if (expected <= 0.0) expected.reset();
  // The next term of the error moves an order by up to a quarter. Without an expected order, most
  // codes have 2, and few have more than 4.
  const double highest_trusted = 1.25 * expected.value_or(4);
  const double fallback = expected.value_or(2);
  const auto [fine_n, fine] = *values.rbegin();
  const auto [medium_n, medium] = *std::next(values.rbegin());
  const auto [coarse_n, coarse] = *std::next(values.rbegin(), 2);
  const double fine_step = medium - fine;
  const double coarse_step = coarse - medium;
  const double log_r21 = std::log(fine_n / medium_n);
  const double log_r32 = std::log(medium_n / coarse_n);
  // Equal values may be converged, or may be one run pasted twice. They show no order, so the band
  // comes from the step before.
  if (fine_step == 0) {
    const double band =
        3 * std::abs(coarse_step) / std::expm1(fallback * log_r32) / std::exp(fallback * log_r21);
    return {
        Behaviour::monotone, not_a_number, fine, relative(band, std::abs(fine)), band, fallback};
  }

  // Their equation p ln r21 = ln|e32/e21| + ln((r21^p - s) / (r32^p - s)), without its outer
  // absolute value, which would turn a negative order into a positive one.
  const bool is_monotone = (fine_step > 0) == (coarse_step > 0);
  const auto log_factor = [&](double x) {
    return is_monotone ? std::log(-std::expm1(-x)) : std::log1p(std::exp(-x));
  };
  const auto excess = [&](double p) {
    return p * log_r32 + log_factor(p * log_r32) - log_factor(p * log_r21) -
           std::log(std::abs(coarse_step / fine_step));
  };
  // An order below this is rounding in data whose steps do not shrink.
  constexpr double least_order = 1e-6;
  constexpr double greatest_order = 1e6;
  if (!(excess(least_order) < 0 && excess(greatest_order) > 0))
    return {Behaviour::divergent, not_a_number, not_a_number, not_a_number, not_a_number};
  const double order = boost::math::tools::bisect(excess, least_order, greatest_order,
                                                  boost::math::tools::eps_tolerance<double>())
                           .first;
  const bool is_trusted = order <= highest_trusted;
  const double error = fine_step / std::expm1((is_trusted ? order : fallback) * log_r21);
  const double band = (is_trusted ? 1.25 : 3) * std::abs(error);
  return {is_monotone ? Behaviour::monotone : Behaviour::oscillatory,
          order,
          fine - error,
          band / std::abs(fine),
          band,
          is_trusted ? std::nullopt : std::optional(fallback)};
}

}  // namespace annulus::verify::analysis
