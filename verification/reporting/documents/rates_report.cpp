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
  if (!std::isfinite(value)) return "";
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
  rates.verdicts = {
      fmt::format("{}: {}.", std::isnan(judged.order) ? "No verdict" : verdict, judged.reason)};
  if (!is_uniform) rates.order = std::min(rates.order, judged.order);  // for --expect
}

Rates from_errors(const analysis::GridResults& results, const analysis::ResultSeries& series,
                  const std::string& source, Format format) {
  const char* const grid = results.is_by_h ? "h" : "n";
  Rates rates{0, {}, {"", {"eps", grid, "error", "order"}}, {}, "Error", {}};
  const auto add_row = [&](const std::string& label, const analysis::ByResolution& errors,
                           Json row) {
    row["column"] = series.name;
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
      rates.table.rows.push_back({label,
                                  fmt::format("{:.{}g}", size, format == Format::csv ? 15 : 9),
                                  figure(entry->second, format), figure(order, format, 5)});
    }
    rates.curves.push_back(curve_of(results, label, errors));
    return row;
  };
  for (const auto& [eps, errors] : series.by_eps) {
    if (errors.size() < 2)
      throw InputError(source + ": an order needs two grids" +
                       (results.has_eps ? ", but eps = " + eps_text(eps) + " has one" : ""));
    rates.json["rows"].push_back(add_row(results.has_eps ? eps_text(eps) : "error", errors,
                                         {{"eps", results.has_eps ? Json(eps) : Json()}}));
  }
  const analysis::ByResolution largest = analysis::largest_over_eps(series.by_eps);
  rates.order = analysis::finest_order(largest);
  if (!results.has_eps) {
    rates.table.header.erase(rates.table.header.begin());
    for (auto& row : rates.table.rows) row.erase(row.begin());
    rates.verdicts = {fmt::format("The order over the finest grids is {:.4f}.", rates.order)};
    return rates;
  }
  rates.json["uniform"] = add_row("uniform", largest, {});
  rates.curves.back().is_guide = true;
  add_uniformity(series.by_eps, rates);
  return rates;
}

/// Puts the columns' results under each other. The lowest order stands for all.
Rates from_each_column(const analysis::GridResults& results, const std::string& source,
                       Format format) {
  if (results.series.size() == 1) return from_errors(results, results.series[0], source, format);
  Rates all{infinity, {}, {}, {}, "Error", {}};
  for (const analysis::ResultSeries& series : results.series) {
    Rates one = from_errors(results, series, source, format);
    if (results.has_eps && !(one.order >= all.order)) all.json["uniform"] = one.json["uniform"];
    all.order = -worse(-all.order, -one.order);
    for (Json& row : one.json["rows"]) all.json["rows"].push_back(std::move(row));
    all.table.header = one.table.header;
    for (auto& row : one.table.rows) {
      row.insert(row.begin(), series.name);
      all.table.rows.push_back(std::move(row));
    }
    all.verdicts.push_back(series.name + ": " + one.verdicts[0]);
    all.curves.push_back({series.name, one.curves.back().points});
  }
  all.table.header.insert(all.table.header.begin(), "column");
  return all;
}

std::vector<std::string> verdicts_on(const analysis::Extrapolation& found, bool has_expected) {
  if (std::isnan(found.value))
    return {"The steps between the three finest grids do not shrink, so there is no estimate."};
  std::vector<std::string> verdicts;
  if (std::isnan(found.order)) {
    verdicts.emplace_back("The two finest values are equal, so they show no order.");
    if (found.uncertainty == 0) return verdicts;
  } else if (found.fallback_order) {
    verdicts.push_back(fmt::format(
        "The observed order is too high to trust, so the estimate takes the order {:g}{}.",
        *found.fallback_order, has_expected ? "" : "; --expect gives your method's"));
  }
  // A percentage of a value that may be 0 says nothing.
  verdicts.push_back(fmt::format(
      "The finest value is uncertain by {} (grid convergence index, factor {}).",
      found.gci < 1 ? fmt::format("{:.6g} %, or ±{:.3g}", 100 * found.gci, found.uncertainty)
                    : fmt::format("±{:.6g}", found.uncertainty),
      found.fallback_order ? 3 : 1.25));
  return verdicts;
}

Rates from_values(const analysis::GridResults& results, const std::string& source, Format format,
                  std::optional<double> expected) {
  const analysis::ErrorsByEps& by_eps = results.series[0].by_eps;
  if (by_eps.size() > 1)
    throw InputError(source + ": values can be extrapolated for one eps at a time");
  const analysis::ByResolution& values = by_eps.begin()->second;
  if (values.size() < 3)
    throw InputError(fmt::format("{}: extrapolation needs three grids, but there are {}", source,
                                 values.size()));
  const analysis::Extrapolation found = analysis::extrapolate(values, expected);
  const char* const behaviour = name_of(found.behaviour, analysis::behaviour_names);
  analysis::ByResolution steps;
  for (auto entry = std::next(values.begin()); entry != values.end(); ++entry)
    steps[entry->first] = std::abs(entry->second - std::prev(entry)->second);
  return {found.order,
          {{"behaviour", behaviour},
           {"order", found.order},
           {"extrapolated", found.value},
           {"gci", found.gci},
           {"uncertainty", found.uncertainty},
           {"fallback_order", found.fallback_order ? Json(*found.fallback_order) : Json()}},
          {"",
           {"behaviour", "order", "extrapolated", "gci"},
           {{behaviour, figure(found.order, format), figure(found.value, format),
             figure(found.gci, format, 6)}}},
          verdicts_on(found, expected > 0.0),
          "Change from the next coarser grid",
          {curve_of(results, "change", steps)}};
}

}  // namespace

Rates analyse_rates(const analysis::GridResults& results, const std::string& source, Format format,
                    std::optional<double> expected) {
  Rates rates = results.are_errors ? from_each_column(results, source, format)
                                   : from_values(results, source, format, expected);
  rates.json["columns"] = {{"size", results.size_name},
                           {"read_as", results.is_by_h ? "h" : "n"},
                           {"results", results.result_names}};
  rates.json["reading"] = results.reading;
  rates.json["notices"] = results.notices;
  return rates;
}

}  // namespace annulus::verify::reporting
