#include <fmt/format.h>

#include <boost/math/constants/constants.hpp>
#include <cmath>
#include <cstdint>

#include "annulus/error.hpp"
#include "annulus/extend.hpp"
#include "annulus/limits.hpp"
#include "problem/data.hpp"

namespace annulus {
namespace {

/// Running totals from 0, compensated so that the error does not grow with N.
template <class Real, class Iterator>
std::vector<Real> running_totals(Iterator first, const Iterator& last) {
  std::vector<Real> totals{0};
  Real lost = 0;
  for (; first != last; ++first) {
    const Real term = *first - lost;
    const Real total = totals.back() + term;
    lost = (total - totals.back()) - term;
    totals.push_back(total);
  }
  return totals;
}

/// sin(2 pi k / 4m), reduced to the first quadrant in integers. The 6e-17 of cos(pi/2) would
/// outweigh eps/r below eps = 2^-50, and flip the upwind direction.
template <class Real>
Real sine_of_quarter_steps(std::int64_t k, std::int64_t m) {
  using std::sin;
  k %= 4 * m;
  const bool negative = k > 2 * m;
  if (negative) k -= 2 * m;
  if (k > m) k = 2 * m - k;
  const Real value =
      k == m ? Real(1) : sin(boost::math::constants::half_pi<Real>() * Real(k) / Real(m));
  return negative ? Real(-value) : value;
}

}  // namespace

void validate_size(int n, int m) {
  if (n < 4 || n % 4 != 0) {
    throw InputError(fmt::format("N must be a positive multiple of 4, but is {}", n));
  }
  if (m < 4) throw InputError(fmt::format("M must be at least 4, but is {}", m));
  if (n > max_cells || m > max_cells) {
    throw InputError(fmt::format("N = {} or M = {} is past the limit of {}", n, m, max_cells));
  }
}

template <class Real>
BasicGrid<Real> make_grid(const Problem& problem, const Mesh& mesh, int n, int m) {
  validate(problem);
  validate_size(n, m);
  const LayerConstants layers = layer_constants(problem, n);
  BasicGrid<Real> grid;
  grid.n = n;
  grid.m = m;
  grid.width = std::get<Mesh::Rules::Rule<Real>>(mesh.rules->by_type)(
      {n, problem.eps, Real(problem.outer_radius) - problem.inner_radius, layers.inner,
       layers.outer});
  if (std::ssize(grid.width) != n) {
    throw InputError(
        fmt::format("the mesh '{}' gave {} widths for N = {}", mesh.name, grid.width.size(), n));
  }
  grid.inner_distance = running_totals<Real>(grid.width.begin(), grid.width.end());
  grid.outer_distance = running_totals<Real>(grid.width.rbegin(), grid.width.rend());
  std::ranges::reverse(grid.outer_distance);
  for (int i = 0; i <= n; ++i) {
    grid.radius.push_back(grid.inner_distance[i] <= grid.outer_distance[i]
                              ? problem.inner_radius + grid.inner_distance[i]
                              : problem.outer_radius - grid.outer_distance[i]);
  }
  const Real& turn = boost::math::constants::two_pi<Real>();
  grid.angle_step = turn / m;
  for (std::int64_t j = 0; j < m; ++j) {
    grid.theta.push_back(turn * (Real(j) / m));
    grid.sin.push_back(sine_of_quarter_steps<Real>(4 * j, m));
    grid.cos.push_back(sine_of_quarter_steps<Real>(4 * j + m, m));
  }
  return grid;
}

template Grid make_grid(const Problem&, const Mesh&, int, int);
template BasicGrid<Precise> make_grid(const Problem&, const Mesh&, int, int);

}  // namespace annulus
