#include "cases/boundary_range.hpp"

#include <algorithm>
#include <tuple>

#include "geometry/domain.hpp"

namespace annulus::verify {
namespace {

/// Closes in on the best of many samples, to 1e-12 of a radian.
double highest(const auto& height) {
  int count = 1024;
  double step = two_pi / (2 * count);
  double best = 0;
  double top = -infinity;
  while (step > 1e-12) {
    const double centre = best;
    for (int k = -count; k <= count; ++k) {
      const double value = height(centre + k * step);
      if (value > top) std::tie(top, best) = std::pair(value, centre + k * step);
    }
    step /= 8;
    count = 8;
  }
  return top;
}

}  // namespace

Range boundary_range(const Problem& problem, const Points& points, bool anywhere) {
  Range range{infinity, -infinity};
  for (const Wall wall : Domain::walls) {
    const Function& data = of_wall(problem, wall);
    Array<double> values =
        values_at(data, points.part({wall == Wall::inner ? 0 : points.rings() - 1})).values;
    for (const double sign : {1, -1}) {
      const auto height = [&](double along) {
        return sign * value_at(data, Domain(problem).point(wall, 0, along));
      };
      if (anywhere) values.push_back(sign * highest(height));
    }
    range = {std::min(range.low, std::ranges::min(values)),
             std::max(range.high, std::ranges::max(values))};
  }
  return range;
}

}  // namespace annulus::verify
