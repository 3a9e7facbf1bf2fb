#include "tables/size_reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tables/cell_text.hpp"

namespace annulus::verify::analysis {

SizeReading::SizeReading(std::string_view name, const std::vector<double>& sizes, bool are_grids,
                         const TableChoices& choices)
    : role_(role_of(name)),
      are_grids_(are_grids),
      is_certain_(choices.size_kind || numeral_in(name)),  // a header of numbers is one of n
      dimension_(are_grids ? std::nullopt : choices.dimension) {
  const bool is_named = role_ <= Role::count;
  if (choices.size_kind) {
    kind_ = *choices.size_kind;
  } else if (names_levels(name)) {
    kind_ = SizeKind::level;
  } else if (is_named ? role_ <= Role::time_step : std::ranges::max(sizes) < 1) {
    kind_ = SizeKind::h;
  }
}

double SizeReading::resolution_of(double size) const {
  if (kind_ == SizeKind::h) return 1 / size;
  if (kind_ == SizeKind::level) return std::exp2(size);
  if (!dimension_) return size;
  const double root = std::pow(size, 1.0 / *dimension_);
  return std::pow(std::round(root), *dimension_) == size ? std::round(root) : root;
}

std::string SizeReading::meaning() const {
  if (kind_ == SizeKind::h)
    return role_ == Role::time_step ? "h, the length of a step" : "h, the width of a cell";
  if (kind_ == SizeKind::level) return "levels, each of which halves h, so n is 2^level";
  if (!dimension_) return "n, the cells along one direction";
  return fmt::format("the whole count of a grid in {0} dimensions, so n is its root of degree {0}",
                     *dimension_);
}

std::vector<std::string> SizeReading::doubts(const ByResolution& grids) const {
  std::vector<std::string> doubts;
  if (kind_ != SizeKind::n || dimension_ || are_grids_ || is_certain_) return doubts;
  const auto each_step = [&](const auto& holds) {
    return grids.size() > 1 &&
           std::ranges::adjacent_find(grids, [&](const auto& coarse, const auto& fine) {
             return !holds(coarse.first, fine.first);
           }) == grids.end();
  };
  if (role_ > Role::count)
    doubts.emplace_back("If the sizes are widths of cells, give --size-is h.");
  if (grids.size() > 2 && each_step([](double coarse, double fine) { return fine == coarse + 1; }))
    doubts.emplace_back("The sizes count up by one. If each step halves h, give --size-is level.");
  for (const int dimension : {2, 3}) {
    // Counts of nodes grow by a little less than those of cells.
    if (!each_step([&](double coarse, double fine) {
          return std::abs(std::log2(fine / coarse) / dimension - 1) <= 0.15;
        }))
      continue;
    doubts.push_back(
        fmt::format("Each size is about {0} times the last. If they count all the cells or "
                    "unknowns of a grid in {1} dimensions, give --dimension {1}.",
                    dimension == 2 ? "four" : "eight", dimension));
    return doubts;
  }
  if (are_counts())
    doubts.emplace_back(
        "If the sizes count all the cells or unknowns of a grid, give --dimension.");
  return doubts;
}

}  // namespace annulus::verify::analysis
