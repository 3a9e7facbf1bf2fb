#include "documents/rates_report.hpp"

#include <fmt/format.h>

#include <cmath>

#include "convergence/richardson.hpp"
#include "convergence/uniformity.hpp"
#include "numbers/numeric.hpp"
#include "text/names.hpp"

namespace annulus::verify::reporting {
namespace {

std::string figure(double value, Format format, int digits = 7) {
  if (std::isnan(value)) return "";
  return format == Format::csv ? fmt::to_string(value) : fmt::format("{:.{}g}", value, digits);
}

double as_given(const analysis::GridResults& results, double resolution) {
  return results.is_by_h ? 1 / resolution : resolution;
}

Curve curve_of(const analysis::GridResults& results, const std::string& name,
               const analysis::ByResolution& errors) {
  Curve curve{name, {}};
  for (const auto& [resolution, error] : errors)
    curve.points.emplace_back(as_given(results, resolution), error);
  return curve;
}

void add_uniformity(const analysis::ErrorsByEps& errors, Rates& rates) {
  const analysis::UniformOrder judged =
      analysis::judge_uniformity(errors, analysis::least_uniform_order);
  const bool is_uniform = judged.order >= analysis::least_uniform_order;
  rates.json["uniform"]["converges"] = std::isnan(judged.order) ? Json() : Json(is_uniform);
  rates.json["uniform"]["reason"] = judged.reason;
  const char* const verdict =
      is_uniform ? "It converges uniformly in eps" : "It does not converge uniformly in eps";
  rates.verdict =
      fmt::format("{}: {}.", std::isnan(judged.order) ? "No verdict" : verdict, judged.reason);
  if (!is_uniform) rates.order = std::min(rates.order, judged.order);  // for --expect
}

Rates from_errors(const analysis::GridResults& results, const std::string& source, Format format) {
  const char* const grid = results.is_by_h ? "h" : "n";
  Rates rates{0, {}, {"", {"eps", grid, "error", "order"}}, "", "Error", {}};
  const auto add_row = [&](const std::string& label, const analysis::ByResolution& errors,
                           Json row) {
    row["order"] = Json::array();
    for (auto entry = errors.begin(); entry != errors.end(); ++entry) {
      const double order =
          entry == errors.begin()
              ? not_a_number
              : analysis::fitted_order(analysis::ByResolution(std::prev(entry), std::next(entry)));
      const double size = as_given(results, entry->first);
      row[grid].push_back(size);
      row["error"].push_back(entry->second);
      if (entry != errors.begin()) row["order"].push_back(order);
      rates.table.rows.push_back({label, fmt::format("{:.15g}", size),
                                  figure(entry->second, format), figure(order, format, 5)});
    }
    rates.curves.push_back(curve_of(results, label, errors));
    return row;
  };
  for (const auto& [eps, errors] : results.by_eps) {
    if (errors.size() < 2)
      throw InputError(source + ": an order needs two grids" +
                       (results.has_eps ? ", but eps = " + eps_text(eps) + " has one" : ""));
    rates.json["rows"].push_back(add_row(results.has_eps ? eps_text(eps) : "error", errors,
                                         {{"eps", results.has_eps ? Json(eps) : Json()}}));
  }
  const analysis::ByResolution largest = analysis::largest_over_eps(results.by_eps);
  rates.order = analysis::finest_order(largest);
  if (!results.has_eps) {
    rates.table.header.erase(rates.table.header.begin());
    for (auto& row : rates.table.rows) row.erase(row.begin());
    rates.verdict = fmt::format("The order over the finest grids is {:.4f}.", rates.order);
    return rates;
  }
  rates.json["uniform"] = add_row("uniform", largest, {});
  rates.curves.back().is_guide = true;
  add_uniformity(results.by_eps, rates);
  return rates;
}

Rates from_values(const analysis::GridResults& results, const std::string& source, Format format) {
  if (results.by_eps.size() > 1)
    throw InputError(source + ": values can be extrapolated for one eps at a time");
  const analysis::ByResolution& values = results.by_eps.begin()->second;
  if (values.size() < 3)
    throw InputError(fmt::format("{}: extrapolation needs three grids, but there are {}", source,
                                 values.size()));
  const auto [kind, order, value, gci] = analysis::extrapolate(values);
  const char* const behaviour = name_of(kind, analysis::behaviour_names);
  analysis::ByResolution steps;
  for (auto entry = std::next(values.begin()); entry != values.end(); ++entry)
    steps[entry->first] = std::abs(entry->second - std::prev(entry)->second);
  const char* const without_order =
      std::isnan(value)
          ? "The steps between the three finest grids do not shrink, so there is no estimate."
          : "The two finest values are equal, so they show no order.";
  return {
      order,
      {{"behaviour", behaviour}, {"order", order}, {"extrapolated", value}, {"gci", gci}},
      {"",
       {"behaviour", "order", "extrapolated", "gci"},
       {{behaviour, figure(order, format), figure(value, format), figure(gci, format, 6)}}},
      std::isnan(order)
          ? without_order
          : fmt::format(
                "The finest value is uncertain by {:.6g} % (grid convergence index, factor 1.25).",
                100 * gci),
      "Change from the next coarser grid",
      {curve_of(results, "change", steps)}};
}

}  // namespace

Rates analyse_rates(const analysis::GridResults& results, const std::string& source,
                    Format format) {
  return results.are_errors ? from_errors(results, source, format)
                            : from_values(results, source, format);
}

}  // namespace annulus::verify::reporting
