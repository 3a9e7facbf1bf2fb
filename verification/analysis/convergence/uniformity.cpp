#include "convergence/uniformity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "numbers/numeric.hpp"
#include "text/names.hpp"

namespace annulus::verify::analysis {
namespace {

using Symptom = UniformOrder::Symptom;

/// A row that rises is a layer that the mesh has not reached yet, however small its values are. One
/// rise may be errors of two signs that stop cancelling, so it takes two, and half as much again.
std::optional<UniformOrder> rising_row(const ErrorsByEps& errors, double noise) {
  for (const auto& [eps, row] : errors) {
    if (row.size() < 3) continue;
    const ByResolution tail(std::prev(row.end(), 3), row.end());
    const double first = tail.begin()->second;
    const double middle = std::next(tail.begin())->second;
    const double last = tail.rbegin()->second;
    if (!(first < middle && middle < last && last > 1.5 * std::max(first, noise))) continue;
    return {
        {fitted_order(tail), Symptom::rises_with_n, eps,
         fmt::format("at eps = {} the error rises from {:.3g} to {:.3g} on the three finest grids",
                     eps_label(eps), first, last)}};
  }
  return std::nullopt;
}

/// An error may rise while the layers are still thinning towards a cell's width. It has not
/// levelled off if it rises as an unslackening power of eps, or at all once eps N is far below the
/// largest eps.
std::optional<UniformOrder> growth(const ErrorsByEps& errors, double n, double noise) {
  std::vector<std::pair<double, double>> column;
  for (const auto& [eps, row] : errors) column.emplace_back(eps, row.at(n));
  const std::size_t last = column.size() - 1;
  if (column.size() < 3 || !(column[last].second > noise)) return std::nullopt;
  const auto power = [&](std::size_t from, std::size_t to) {
    return std::log(std::max(column[to].second, noise) / std::max(column[from].second, noise)) /
           std::log(column[from].first / column[to].first);
  };
  std::size_t thin = 0;  // a layer is then a hundredth of a cell
  while (thin < last && column[thin].first * n > 0.01 * column[0].first) ++thin;
  thin = (thin + last) / 2;

  // Sound meshes move by a few per cent there, and a logarithm of eps by more than a quarter.
  const bool rises_late = column[last].second > 1.25 * std::max(column[thin].second, noise);
  const bool is_power = power(last - 1, last) > 0.25 &&
                        power(last - 1, last) > 0.8 * power(last - 2, last - 1) &&
                        column[last].first * n < column[0].first;
  if (!rises_late && !is_power) return std::nullopt;
  const std::size_t from = rises_late ? thin : last - 1;
  return {{-power(from, last), Symptom::grows_as_eps_falls, column[last].first,
           fmt::format("on the finest grid the error grows from {:.3g} at eps = {} to {:.3g} at "
                       "eps = {}, and does not level off",
                       column[from].second, eps_label(column[from].first), column[last].second,
                       eps_label(column[last].first))}};
}

}  // namespace

ByResolution largest_over_eps(const ErrorsByEps& errors) {
  ByResolution largest;
  std::map<double, std::size_t> counts;
  for (const auto& row : errors) {
    for (const auto& [resolution, error] : row.second) {
      largest[resolution] = worse(largest[resolution], error);
      ++counts[resolution];
    }
  }
  std::erase_if(largest, [&](const auto& entry) { return counts[entry.first] < errors.size(); });
  return largest;
}

UniformOrder judge_uniformity(const ErrorsByEps& errors, double least_order, double noise) {
  const ByResolution largest = largest_over_eps(errors);
  if (largest.size() < 2)
    return {not_a_number, Symptom::none, 0, "the values of eps share fewer than two grids"};
  const double n = largest.rbegin()->first;
  const double finest = largest.rbegin()->second;
  const auto worst = std::ranges::max_element(
      errors, {}, [n](const auto& row) { return magnitude_bits(row.second.at(n)); });
  double order = sustained_order(largest, noise);
  double eps = worst->first;
  if (std::isnan(order)) return {order, Symptom::none, eps, "an error is not finite"};
  if (const auto found = growth(errors, n, noise)) return *found;
  if (const auto found = rising_row(errors, noise)) return *found;

  // The limit must converge by itself: rows on their way to it can make the largest seem to fall.
  std::string what = "the largest error over eps";
  if (const auto& [least_eps, row] = *errors.rbegin();
      row.at(n) > finest / 10 && sustained_order(row, noise) < order) {
    order = sustained_order(row, noise);
    eps = least_eps;
    what = "the error at eps = " + eps_label(eps);
  }
  if (std::isinf(order)) return {order, Symptom::none, eps, "it is exact to the solver's accuracy"};
  const bool falls = order >= least_order;
  return {order, falls ? Symptom::none : Symptom::slow, eps,
          fmt::format("{} is {:.3g} on the finest grid, and has the sustained order {:.2f}{}", what,
                      errors.at(eps).at(n), order + 0.0,
                      falls ? "" : fmt::format(", where {:g} is needed", least_order))};
}

}  // namespace annulus::verify::analysis
