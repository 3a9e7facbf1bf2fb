#include "checks/about_case/layer_width.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "geometry/location.hpp"

namespace annulus::verify {
namespace {

struct Remainder {
  double log_height = -infinity;
  double theta = 0;
  int node = 0;  ///< at which the fine cells end
};

Remainder remainder_at(Wall wall, const Grid& grid, double eps, double coarse,
                       const std::vector<BoundaryLayer>& layers) {
  const bool is_inner = wall == Wall::inner;
  int count = 0;
  while (count < grid.n / 2 && grid.width[is_inner ? count : grid.n - 1 - count] < coarse) ++count;
  Remainder largest{.node = is_inner ? count : grid.n - count};
  const double depth = depth_of(grid.ray(0)[largest.node], wall) / eps;
  for (const BoundaryLayer& layer : layers) {
    const double log_height = std::log(layer.share) - (count == 0 ? 0 : layer.rate * depth);
    if (layer.wall == wall && log_height > largest.log_height)
      largest = {log_height, layer.where.theta, largest.node};
  }
  return largest;
}

/// What to change in the case, so that a layer region gets `factor` times as wide.
std::string widening(const Problem& problem, Wall wall, double constant, double factor) {
  if (of_wall(problem.widths, wall))
    return fmt::format("mesh.{}_width would need to be about {:.2g} times as large",
                       wall_name(wall), factor);
  return fmt::format("mesh.{}_constant is {:.3g}, and would need to be about {:.2g}",
                     wall_name(wall), constant, factor * constant);
}

}  // namespace

LayerRemainder layer_remainder(CheckContext& context) {
  const Claims& claims = context.claims;
  const std::vector<BoundaryLayer>& layers = context.facts.layers().thin;
  Problem problem = context.facts.problem(context.plan.eps({0x1p-26}).front());
  problem.eps =
      context.facts.eps_at(std::max(0x1p-60, 1 / claims.largest_peclet));  // no data are sampled
  const LayerConstants constants = layer_constants(problem, 1 << 13);
  const Grid coarse = context.stages().grid(problem, 1 << 13, 4);
  const Grid fine = context.stages().grid(problem, 1 << 17, 4);
  const double log_ratio = std::log(fine.n / coarse.n);

  LayerRemainder lowest{infinity, locate_node(fine, problem.eps, 0, 0), "", ""};
  std::vector<std::string> needed;
  for (const Wall wall : Domain::walls) {
    const double constant = of_wall(constants, wall);
    const double too_wide = 256 * constant * problem.eps;  // Bakhvalov's last cell has 40 of these
    const Remainder first = remainder_at(wall, coarse, problem.eps, too_wide, layers);
    const Remainder last = remainder_at(wall, fine, problem.eps, too_wide, layers);
    const double power = (first.log_height - last.log_height) / log_ratio;
    const double order =
        power + claims.log_power * std::log(std::log(fine.n) / std::log(coarse.n)) / log_ratio;
    const bool is_short = !(order >= least_remainder_order(claims));
    if (is_short && last.log_height < std::log(1e-12))
      continue;  // below rounding, or no layer there
    if (is_short && power > 0.01)
      needed.push_back(widening(problem, wall, constant, 1.1 * claims.uniform_order / power));
    if (order >= lowest.order) continue;
    lowest.order = order;
    lowest.where =
        locate_node(fine, problem.eps, last.node, locate_angle(fine, last.theta).nearest());
    lowest.description = fmt::format(
        "where the fine cells end, {:.2g} of the {} layer is left at N = {}, and {:.2g} at N = {}",
        std::exp(first.log_height), wall_name(wall), coarse.n, std::exp(last.log_height), fine.n);
  }
  lowest.cause = needed.empty()
                     ? "The mesh does not resolve the layers: its fine cells must reach a distance "
                       "that grows like eps ln N. Use such a mesh, or claim uniform_order = 0."
                     : fmt::format(
                           "The layer regions are too thin: {}. Raise them in the case, or widen "
                           "the method's layer formula by the same factor.",
                           fmt::join(needed, "; "));
  return lowest;
}

}  // namespace annulus::verify
