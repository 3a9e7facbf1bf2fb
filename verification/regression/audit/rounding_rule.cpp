#include "audit/rounding_rule.hpp"

#include <algorithm>
#include <cmath>

#include "numbers/numeric.hpp"

namespace annulus::verify::regression {
namespace {

using Visit = std::function<void(const Pair&)>;

void mesh_pairs(const SampleRecord& a, const SampleRecord& b, const Visit& visit) {
  for (int i = 0; i <= a.n(); ++i) {
    if (i < a.n()) {  // a cell is named after its node nearer the wall
      visit({Stage::mesh, "cell width", a.width[i], b.width[i], std::abs(a.width[i]),
             2 * i < a.n() ? i : i + 1, everywhere});
    }
    visit({Stage::mesh, "radius", a.points.radius[i], b.points.radius[i], a.points.radius.back(), i,
           everywhere});
  }
  visit({Stage::mesh, "angle step", a.angle_step, b.angle_step, a.angle_step, everywhere,
         everywhere});
  for (int j = 0; j < a.m(); ++j) {
    visit({Stage::mesh, "theta", a.points.theta[j], b.points.theta[j], 1, everywhere, j});
    visit({Stage::mesh, "cos theta", a.points.cos[j], b.points.cos[j], 1, everywhere, j});
    visit({Stage::mesh, "sin theta", a.points.sin[j], b.points.sin[j], 1, everywhere, j});
  }
}

}  // namespace

bool Pair::is_identical() const {
  return before == after || (!std::isfinite(before) && !std::isfinite(after));
}

double Pair::change() const {
  if (is_identical()) return 0;
  const double fraction =
      (after - before) / std::fmax(scale, std::max(std::abs(before), std::abs(after)));
  return std::isfinite(fraction) ? fraction : infinity;
}

bool Pair::is_rounding(double accuracy) const {
  // Formulas get 1e-12: ten thousand roundings, and a million times less than one part in a
  // million. Each record has its solves' error, and a difference holds two of them.
  const std::array allowed_fraction{1e-12, 1e-12, 1e-12, 2 * accuracy, 4 * accuracy};
  return std::abs(change()) <= allowed_fraction.at(static_cast<std::size_t>(stage));
}

void for_each_pair(const SampleRecord& before, const SampleRecord& after, const Visit& visit) {
  const Points& points = before.points;
  const int n = before.n();
  const bool has_stages = before.outside_n == 0;
  if (has_stages) mesh_pairs(before, after, visit);

  // In a layer f may be 1/eps times what it is outside, so each ring has its own scale.
  double largest_u = 0;
  double largest_g = 0;
  std::vector<double> largest_f(n + 1);
  for_each_point(points, [&](int i, int /*j*/, std::size_t k) {
    largest_u = std::fmax(largest_u, std::abs(before.nodes[k][column::u]));
    double& largest = i == 0 || i == n ? largest_g : largest_f[i];
    largest = std::fmax(largest, std::abs(before.nodes[k][column::rhs]));
  });
  const double middle_f = *std::max_element(&largest_f[n / 4 + 1], &largest_f[3 * n / 4]);

  for_each_point(points, [&](int i, int j, std::size_t k) {
    const NodeValues& v = before.nodes[k];
    const auto pair = [&](Stage stage, const char* quantity, std::size_t which, double scale) {
      visit({stage, quantity, v.at(which), after.nodes[k].at(which), scale, i, j});
    };
    pair(Stage::solution, "u", column::u, largest_u);
    if (!has_stages) return;
    if (i == 0 || i == n)
      return pair(Stage::rhs, "boundary value", column::rhs, std::max(largest_g, largest_u));
    const double radial = std::abs(v[column::inward]) + std::abs(v[column::outward]);
    const double angular = std::abs(v[column::clockwise]) + std::abs(v[column::counterclockwise]);
    const auto radial_scale = [&](double own, double other) {
      return (radial * std::min(own, other) + v[column::a]) / own;
    };
    const double angular_scale = angular + v[column::a] / (points.radius[i] * before.angle_step);
    pair(Stage::stencil, "inward weight", column::inward,
         radial_scale(before.width[i - 1], before.width[i]));
    pair(Stage::stencil, "outward weight", column::outward,
         radial_scale(before.width[i], before.width[i - 1]));
    pair(Stage::stencil, "clockwise weight", column::clockwise, angular_scale);
    pair(Stage::stencil, "counterclockwise weight", column::counterclockwise, angular_scale);
    // b and f stand beside a du/dx, so that is the size of a term even where they are zero.
    const double rate = v[column::a] / points.inner_distance.back();
    pair(Stage::stencil, "b", column::b, rate);
    pair(Stage::rhs, "f", column::rhs, std::max({largest_f[i], middle_f, rate * largest_u}));
  });
}

}  // namespace annulus::verify::regression
