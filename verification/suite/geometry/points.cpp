#include "geometry/points.hpp"

namespace annulus::verify {

std::vector<Point> Points::list() const {
  std::vector<Point> all(size());
  for_each_point(*this, [&](int i, int j, std::size_t k) { all[k] = (*this)(i, j); });
  return all;
}

Points Points::part(const std::vector<int>& chosen_rings, int line_stride) const {
  Points chosen;
  for (const auto array : {&Points::radius, &Points::inner_distance, &Points::outer_distance}) {
    for (const int i : chosen_rings) (chosen.*array).push_back((this->*array)[i]);
  }
  for (const auto array : {&Points::theta, &Points::cos, &Points::sin}) {
    for (int j = 0; j < lines(); j += line_stride) (chosen.*array).push_back((this->*array)[j]);
  }
  return chosen;
}

void Points::add_line(double angle) {
  theta.push_back(angle);
  cos.push_back(std::cos(angle));
  sin.push_back(std::sin(angle));
}

Points nodes_of(const Grid& grid) {
  return {grid.radius, grid.inner_distance, grid.outer_distance, grid.theta, grid.cos, grid.sin};
}

PointValues values_at(const Function& function, Points points) {
  Array<double> values(points.size());
  for (int j = 0; j < points.lines(); ++j)
    function(points.ray(j), std::span(values).subspan(points.index(0, j), points.rings()));
  return {std::move(points), std::move(values)};
}

double value_at(const Function& function, const Point& p) {
  double value = 0;
  function(
      {p.theta, p.x / p.r, p.y / p.r, {&p.r, 1}, {&p.inner_distance, 1}, {&p.outer_distance, 1}},
      {&value, 1});
  return value;
}

}  // namespace annulus::verify
