#include "geometry/location.hpp"

#include <fmt/format.h>

#include <array>

#include "numbers/numeric.hpp"
#include "text/names.hpp"

namespace annulus::verify {

std::string region_name(int i, int n) {
  const std::string side = 2 * i < n ? "inner" : "outer";
  const int from_wall = std::min(i, n - i);
  if (from_wall == 0) return side + " circle";
  if (from_wall < n / 4) return side + " layer";
  return from_wall == n / 4 ? side + " transition point" : "middle";
}

std::string sector_name(int j, int m) {
  constexpr std::array names{"downstream", "upper side", "upstream", "lower side"};
  return names.at((8 * j + m) / (2 * m) % 4);
}

Location locate_node(const Grid& grid, double eps, int i, int j) {
  return {eps, grid.n, grid.m, i, j, grid.radius[i], grid.theta[j], region_name(i, grid.n)};
}

Location locate_point(const Points& points, double eps, int n, int i, int j) {
  const bool is_inner = 2 * i < points.rings() - 1;
  const double depth = is_inner ? points.inner_distance[i] : points.outer_distance[i];
  const std::string circle = is_inner ? "the inner circle" : "the outer circle";
  return {eps,
          n,
          0,
          i,
          j,
          points.radius[i],
          points.theta[j],
          depth == 0 ? "on " + circle : fmt::format("{:.3g} from {}", depth, circle)};
}

std::string to_text(const Location& at) {
  if (at.m == 0) {
    return fmt::format(
        "(r, theta) = ({:.6g}, {:.4f}), {}, {} sector; eps = {}, n = {}", at.r, at.theta, at.region,
        sector_name(static_cast<int>(360 * at.theta / two_pi), 360), eps_label(at.eps), at.n);
  }
  return fmt::format(
      "(i, j, r, theta) = ({}, {}, {:.6g}, {:.4f}), {}, {} sector; eps = {}, N = {}, M = {}", at.i,
      at.j, at.r, at.theta, at.region, sector_name(at.j, at.m), eps_label(at.eps), at.n, at.m);
}

}  // namespace annulus::verify
