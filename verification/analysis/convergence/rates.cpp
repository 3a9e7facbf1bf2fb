#include "convergence/rates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "numbers/numeric.hpp"
#include "text/names.hpp"

namespace annulus::verify::analysis {
namespace {

Rates rates_of_values(const ErrorsByEps& by_eps, const std::string& source,
                      std::optional<Gate> gate) {
  if (by_eps.size() > 1)
    throw InputError(source + ": values can be extrapolated for one eps at a time");
  const ByResolution& values = by_eps.begin()->second;
  if (values.size() < 3)
    throw InputError(fmt::format("{}: extrapolation needs three grids, but there are {}", source,
                                 values.size()));
  const Extrapolation limit = extrapolate(values, gate ? std::optional(gate->order) : std::nullopt);
  // Three values give one order, as two errors do. Without any, the expected one is not there.
  const Expectation expected{gate ? gate->order - gate->tolerance : 0};
  Judgement overall = judge({{1, 1}, {2, std::exp2(-limit.order)}}, expected);
  overall.order = limit.order;
  return {.limit = limit, .overall = overall};
}

}  // namespace

Rates find_rates(const GridResults& results, const std::string& source, std::optional<Gate> gate) {
  if (!results.are_errors) return rates_of_values(results.series.at(0).by_eps, source, gate);
  Rates rates;
  rates.overall.order = infinity;
  const auto note = [&](const Judgement& found) {
    if (is_worse(found, rates.overall)) rates.overall = found;
  };
  for (const ResultSeries& series : results.series) {
    for (const auto& [eps, errors] : series.by_eps) {
      if (errors.size() < 2)
        throw InputError(source + ": an order needs two grids" +
                         (results.has_eps ? ", but eps = " + eps_text(eps) + " has one" : ""));
    }
    note(rates.orders.emplace_back(
        judge(largest_over_eps(series.by_eps), {gate ? gate->order - gate->tolerance : 0})));
    if (!results.has_eps) continue;
    const Judgement& uniform = rates.uniformity.emplace_back(judge_uniformity(
        series.by_eps, {.order = least_uniform_order, .asks_only_for_a_fall = true}));
    if (uniform.verdict != Verdict::shown) note(uniform);
  }
  return rates;
}

}  // namespace annulus::verify::analysis
