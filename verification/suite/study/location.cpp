#include "study/location.hpp"

#include <fmt/format.h>

#include <array>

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

std::string to_text(const Location& at) {
  return fmt::format(
      "(i, j, r, theta) = ({}, {}, {:.6g}, {:.4f}), {}, {} sector; eps = {}, N = {}, M = {}", at.i,
      at.j, at.r, at.theta, at.region, sector_name(at.j, at.m), eps_label(at.eps), at.n, at.m);
}

}  // namespace annulus::verify
