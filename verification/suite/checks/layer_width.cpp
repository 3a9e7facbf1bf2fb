#include "checks/layer_width.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "checks/order.hpp"
#include "numbers/numeric.hpp"
#include "study/location.hpp"

namespace annulus::verify {
namespace {

struct Remainder {
  double log_height = -infinity;
  double theta = 0;
  int fine_cells = 0;
};

Remainder remainder_at(bool is_inner, const Grid& grid, double eps, double coarse,
                       const std::vector<BoundaryLayer>& layers) {
  Remainder largest;
  int& count = largest.fine_cells;
  while (count < grid.n / 2 && grid.width[is_inner ? count : grid.n - 1 - count] < coarse) ++count;
  const double depth =
      (is_inner ? grid.inner_distance[count] : grid.outer_distance[grid.n - count]) / eps;
  for (const BoundaryLayer& layer : layers) {
    const double log_height = std::log(layer.height) - (count == 0 ? 0 : layer.rate * depth);
    if (layer.is_inner == is_inner && log_height > largest.log_height)
      largest = {log_height, layer.theta, count};
  }
  return largest;
}

/// What to change in the case, so that a layer region gets `factor` times as wide.
std::string widening(const Problem& problem, bool is_inner, double constant, double factor) {
  const char* const wall = is_inner ? "inner" : "outer";
  if (is_inner ? problem.widths.inner : problem.widths.outer)
    return fmt::format("mesh.{}_width would need to be about {:.2g} times as large", wall, factor);
  return fmt::format("mesh.{}_constant is {:.3g}, and would need to be about {:.2g}", wall,
                     constant, factor * constant);
}

}  // namespace

LayerRemainder layer_remainder(Harness& harness) {
  const Claims& claims = harness.claims();
  Problem problem = harness.problem(harness.swept({0x1p-26}).front());
  problem.eps =
      harness.profile.eps_at(std::max(0x1p-60, 1 / claims.largest_peclet));  // no data are sampled
  const LayerConstants constants = layer_constants(problem, 1 << 13);
  const Grid coarse = harness.pipeline().grid(problem, 1 << 13, 4);
  const Grid fine = harness.pipeline().grid(problem, 1 << 17, 4);

  LayerRemainder lowest{infinity, locate_node(fine, problem.eps, 0, 0), "", ""};
  std::vector<std::string> needed;
  for (const bool is_inner : {true, false}) {
    const char* const wall = is_inner ? "inner" : "outer";
    const double constant = is_inner ? constants.inner : constants.outer;
    const double too_wide = 256 * constant * problem.eps;  // Bakhvalov's last cell has 40 of these
    const Remainder first =
        remainder_at(is_inner, coarse, problem.eps, too_wide, harness.profile.layers());
    const Remainder last =
        remainder_at(is_inner, fine, problem.eps, too_wide, harness.profile.layers());
    const double power = (first.log_height - last.log_height) / std::log(fine.n / coarse.n);
    const double order = power + order_of_logarithm(claims, coarse.n, fine.n);
    const bool is_short = !(order >= least_remainder_order(claims));
    if (is_short && last.log_height < std::log(1e-12))
      continue;  // below rounding, or no layer there
    if (is_short && power > 0.01)
      needed.push_back(widening(problem, is_inner, constant, 1.1 * claims.uniform_order / power));
    if (order >= lowest.order) continue;
    lowest.order = order;
    lowest.where =
        locate_node(fine, problem.eps, is_inner ? last.fine_cells : fine.n - last.fine_cells,
                    locate_angle(fine, last.theta).nearest());
    lowest.description = fmt::format(
        "where the fine cells end, {:.2g} of the {} layer is left at N = {}, and {:.2g} at N = {}",
        std::exp(first.log_height), wall, coarse.n, std::exp(last.log_height), fine.n);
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
