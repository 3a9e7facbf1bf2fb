// The numbers that a case states, against the method's extrapolated ones.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "checks/registry.hpp"
#include "numbers/numeric.hpp"
#include "study/line_points.hpp"
#include "study/nested_solves.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

using Quantity = Reference::Quantity;

struct Compared {
  const Reference* reference;
  analysis::Estimate estimate;
  int n;

  [[nodiscard]] double miss() const { return std::abs(estimate.value - reference->value); }
  [[nodiscard]] bool fails() const {
    return reference->is_binding && !(miss() <= reference->tolerance);
  }
};

/// By falling eps. Those that fail nothing are left to a full run.
std::map<double, std::vector<const Reference*>, std::greater<>> references_by_eps(
    Harness& harness) {
  std::map<double, std::vector<const Reference*>, std::greater<>> found;
  for (const Reference& reference : harness.subject().references) {
    if (harness.profile.eps_at(1) <= harness.claims().largest_peclet * reference.eps &&
        (reference.is_binding || !harness.is_quick()))
      found[reference.eps].push_back(&reference);
  }
  return found;
}

SkipReason unless_stated(Harness& harness) {
  if (std::ranges::none_of(harness.subject().references, &Reference::is_binding))
    return "the case states no binding reference value";
  for (const auto& [eps, references] : references_by_eps(harness)) {
    if (std::ranges::any_of(references, &Reference::is_binding)) return std::nullopt;
  }
  return "the case's reference values lie past the method's largest_peclet";
}

/// The first place at which the values pass the level, or NaN.
double crossing(std::span<const double> distance, std::span<const double> values, double level) {
  for (std::size_t k = 1; k < values.size(); ++k) {
    if ((values[k - 1] < level) == (values[k] < level)) continue;
    return std::lerp(distance[k - 1], distance[k],
                     (level - values[k - 1]) / (values[k] - values[k - 1]));
  }
  return not_a_number;
}

LinePoints points_for(const Reference& reference, const Problem& problem, int n) {
  const auto [x, y] = reference.from;
  if (reference.quantity == Quantity::value)
    return {{to_point(x, y, problem.inner_radius, problem.outer_radius)}, {0}};
  if (reference.quantity != Quantity::width) return {};
  return line_points(make_grid(problem, built_in_mesh("shishkin"), n, 4), reference.from,
                     reference.to, n);
}

std::vector<Compared> compare_at(Harness& harness, const std::vector<const Reference*>& references,
                                 int n) {
  const double eps = references.front()->eps;
  Problem problem = harness.subject().problem(eps);  // with its background, which the values hold
  problem.layers = harness.problem(eps).layers;
  std::vector<LinePoints> lines;
  std::vector<Point> points;
  for (const Reference* reference : references) {
    const LinePoints& line = lines.emplace_back(points_for(*reference, problem, n));
    points.insert(points.end(), line.points.begin(), line.points.end());
  }
  const auto share = harness.reserve(eps, n, n);
  const NestedSolves grids(harness.pipeline(), problem, n, n, points);
  std::vector<Compared> compared;
  std::size_t first = 0;
  for (const Reference* reference : references) {
    const std::vector<double>& distance = lines[compared.size()].distance;
    const auto width = [&](std::span<const double> all) {
      const auto values = all.subspan(first, distance.size());
      return std::abs(crossing(distance, values, reference->levels[0]) -
                      crossing(distance, values, reference->levels[1]));
    };
    Compared& added = compared.emplace_back(Compared{reference, {}, n});
    if (reference->quantity == Quantity::value) {
      added.estimate = grids.value(first);
    } else if (reference->quantity == Quantity::width) {
      added.estimate = grids.figure(width);
    } else {
      added.estimate =
          grids.flux(reference->quantity == Quantity::inner_flux ? Wall::inner : Wall::outer);
    }
    first += distance.size();
  }
  return compared;
}

/// Refines while a binding value is missed.
std::vector<Compared> compare(Harness& harness, const std::vector<const Reference*>& references) {
  const bool is_fast = harness.is_outside() || harness.has_signs(references.front()->eps);
  int n = std::min(is_fast ? 2 * harness.finest : harness.finest / 2, harness.largest_n());
  const int last =
      std::min({n << harness.spare_refinements, is_fast ? 2048 : 512, harness.largest_n()});
  std::vector<Compared> compared = compare_at(harness, references, n);
  while (n < last && std::ranges::any_of(compared, &Compared::fails))
    compared = compare_at(harness, references, n *= 2);
  return compared;
}

void reference_values(Harness& harness, Evidence& finding) {
  analysis::Table table{
      harness.subject().name + ": reference values",
      {"name", "eps", "N", "reference", "extrapolated", "uncertainty", "miss", "tolerance"}};
  for (const auto& [eps, references] : references_by_eps(harness)) {
    for (const Compared& one : compare(harness, references)) {
      const Reference& reference = *one.reference;
      const auto shown = [](double size) { return fmt::format("{:.2e}", size); };
      table.rows.push_back({reference.name, eps_text(eps), std::to_string(one.n),
                            fmt::format("{:.10g}", reference.value),
                            fmt::format("{:.7g}", one.estimate.value),
                            shown(one.estimate.uncertainty), shown(one.miss()),
                            reference.is_binding ? shown(reference.tolerance) : "not binding"});
      if (!reference.is_binding || !finding.observe(one.miss() / reference.tolerance)) continue;
      finding.note(fmt::format("{} is {:.7g} +- {:.2g} from N = {}, against {:.10g} ({})",
                               reference.name, one.estimate.value, one.estimate.uncertainty, one.n,
                               reference.value, reference.source));
      finding.blame(
          one.miss() > one.estimate.uncertainty + reference.tolerance
              ? "The method converges to another value. If the earlier checks pass, the "
                "reference belongs to another problem: look at its eps, its sign and the radii."
              : "The grids are too coarse for this tolerance, with this method. Fit the layer "
                "regions to the case, or use a method of higher order or a higher largest_n.");
    }
  }
  finding.show(table);
}

}  // namespace

std::vector<BuiltInCheck> reference_checks() {
  return {for_any_solver(
      {"reference.values",
       "The values that the case states are met, after extrapolation from three grids.",
       "largest miss, as a multiple of its tolerance",
       always(at_most(1, "the case states each tolerance")), reference_values, Sort::any_method,
       unless_stated})};
}

}  // namespace annulus::verify
