#include "geometry/line_points.hpp"

#include <algorithm>
#include <cmath>

#include "annulus/interpolation.hpp"
#include "numbers/numeric.hpp"

namespace annulus::verify {

LinePoints line_points(const Grid& grid, std::array<double, 2> from, std::array<double, 2> to,
                       int cells) {
  const double length = std::hypot(to[0] - from[0], to[1] - from[1]);
  const double dx = (to[0] - from[0]) / length;
  const double dy = (to[1] - from[1]) / length;
  const double nearest = -(from[0] * dx + from[1] * dy);  // the distance to where r is least
  const double least = std::abs(from[0] * dy - from[1] * dx);
  const double slack = 16 * unit_roundoff * grid.radius.back();  // the rounding of a distance
  std::vector<std::pair<double, Point>> found;

  // In the order of the line, since the rings of a thin layer all round to one distance.
  for (int step = -grid.n - 1; step <= grid.n; ++step) {
    const int i = step < 0 ? -step - 1 : step;
    const double r = grid.radius[i];
    if (r < least || (r == least && step < 0)) continue;
    const double s = nearest + (step < 0 ? -1 : 1) * std::sqrt((r - least) * (r + least));
    if (s < -slack || s > length + slack) continue;
    const double x = from[0] + s * dx;
    const double y = from[1] + s * dy;
    const double theta = std::atan2(y, x);
    found.emplace_back(std::clamp(s, 0.0, length),
                       Point{x, y, r, theta < 0 ? theta + two_pi : theta, grid.inner_distance[i],
                             grid.outer_distance[i]});
  }
  const auto on_rings = std::ssize(found);
  for (int k = 0; k <= cells; ++k) {
    const double s = length * k / cells;
    const double x = std::lerp(from[0], to[0], static_cast<double>(k) / cells);
    const double y = std::lerp(from[1], to[1], static_cast<double>(k) / cells);
    const double r = std::hypot(x, y);
    const bool is_new =
        std::none_of(found.begin(), found.begin() + on_rings,
                     [&](const auto& held) { return std::abs(held.first - s) <= slack; });
    if (is_new && r >= grid.radius.front() && r <= grid.radius.back())
      found.emplace_back(s, to_point(x, y, grid.radius.front(), grid.radius.back()));
  }
  std::ranges::stable_sort(found, {}, &std::pair<double, Point>::first);
  LinePoints line;
  for (const auto& [s, point] : found) {
    line.points.push_back(point);
    line.distance.push_back(s);
  }
  return line;
}

}  // namespace annulus::verify
