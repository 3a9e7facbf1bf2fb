// By linearity, ordered data give ordered solutions exactly when data >= 0 give U >= 0.
#include "checks/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "annulus/matrix.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "study/location.hpp"

namespace annulus::verify {
namespace {

/// A positive value of f, or of the boundary data, at one node. Positions are in eighths, so
/// that a source keeps its place when the grid shrinks.
struct PointSource {
  int radial, angular, strength;
};

struct Trial {
  int n, m;
  int halvings;  ///< the Peclet number is 4 * 2^halvings
  int wind;      ///< the case's a is divided by 1 + wind * sin^2 of a wave
  std::vector<PointSource> sources;
};

struct Undershoot {
  double size;
  Location where;
};

Trial random_trial(std::mt19937& random) {
  // The standard's distributions differ from library to library; the engine does not.
  const auto pick = [&](int low, int high) {
    return low + static_cast<int>(random() % (high - low + 1));
  };
  Trial trial{
      4 * pick(1, 8), pick(4, 32), pick(0, 1) == 0 ? pick(0, 12) : pick(0, 100), pick(0, 3), {}};
  for (int count = pick(1, 6); count > 0; --count)
    trial.sources.push_back({pick(0, 8), pick(0, 7), pick(1, 9)});
  return trial;
}

Undershoot undershoot(Harness& harness, const Trial& trial) {
  const double eps = harness.swept({std::ldexp(0.25, -trial.halvings)}).front();
  // Estimating the mesh constants at each tiny eps would evaluate a derived f in 50 digits.
  Problem problem = without_data(harness.problem(std::max(eps, harness.swept({0x1p-20}).front())));
  problem.eps = eps;
  problem.a = [a = problem.a, wind = trial.wind,
               wavenumber = 3 / (problem.outer_radius - problem.inner_radius)](
                  const Ray& ray, std::span<double> values) {
    a(ray, values);
    for (std::size_t k = 0; k < ray.size(); ++k)
      values[k] /= 1 + wind * std::pow(std::sin(wavenumber * (ray[k].x + ray[k].y)), 2);
  };
  System system = harness.pipeline().system(problem, trial.n, trial.m);
  for (const PointSource& source : trial.sources) {
    const int i = source.radial * trial.n / 8;
    const std::size_t k = system.grid.index(i, source.angular * trial.m / 8);
    system.rhs[k] += source.strength * (i == 0 || i == trial.n ? 1 : row_scale(system, k));
  }
  const Solution solution = harness.pipeline().solved(system, eps);
  const Array<double>& u = solution.field.values;
  const auto least = static_cast<int>(std::ranges::min_element(u) - u.begin());
  return {relative(0 - u[least], max_abs(u)),
          locate_node(system.grid, eps, least % (trial.n + 1), least / (trial.n + 1))};
}

std::vector<Trial> simpler_trials(const Trial& trial) {
  std::vector<Trial> simpler;
  for (int k = 0; trial.sources.size() > 1 && k < std::ssize(trial.sources); ++k) {
    auto& sources = simpler.emplace_back(trial).sources;
    sources.erase(sources.begin() + k);
  }
  if (trial.wind > 0) simpler.emplace_back(trial).wind = 0;
  if (trial.n > 4) simpler.emplace_back(trial).n -= 4;
  if (trial.m > 4) simpler.emplace_back(trial).m -= 1;
  if (trial.halvings > 1) simpler.emplace_back(trial).halvings /= 2;
  if (trial.halvings > 0) simpler.emplace_back(trial).halvings -= 1;
  return simpler;
}

}  // namespace

void check_comparison_principle(Harness& harness, Evidence& finding) {
  constexpr unsigned seed = 2017;
  std::mt19937 random(seed);
  const auto fails = [&](const Trial& trial) {
    return !finding.allows(undershoot(harness, trial).size);
  };
  for (int count = harness.is_quick() ? 40 : 400; count > 0; --count) {
    Trial trial = random_trial(random);
    Undershoot found = undershoot(harness, trial);
    if (finding.allows(found.size)) {
      finding.observe(found.size, found.where);
      continue;
    }
    finding.observe(found.size, found.where);  // in case a simpler trial cannot be solved
    for (bool shrunk = true; shrunk;) {
      const std::vector<Trial> candidates = simpler_trials(trial);
      const auto next = std::ranges::find_if(candidates, fails);
      shrunk = next != candidates.end();
      if (shrunk) trial = *next;
    }
    found = undershoot(harness, trial);
    finding.replace(found.size, found.where);
    const PointSource& source = trial.sources.front();
    finding.note(
        fmt::format("seed {}, shrunk to {} point source(s), the first at (i, j) = ({}, {}), with a "
                    "over 1 + {} sin^2(3 (x + y) / (R2 - R1))",
                    seed, trial.sources.size(), source.radial * trial.n / 8,
                    source.angular * trial.m / 8, trial.wind));
    return;
  }
}

}  // namespace annulus::verify
