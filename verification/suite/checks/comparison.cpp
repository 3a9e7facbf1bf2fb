// By linearity, ordered data give ordered solutions exactly when data >= 0 give U >= 0.
#include "checks/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "annulus/formula.hpp"
#include "annulus/matrix.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"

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
  int wind;      ///< the case's flow is divided by 1 + wind * sin^2 of a wave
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

/// Each source is one node's right-hand side.
Field with_point_sources(Harness& harness, Problem problem, const Trial& trial) {
  const auto slow_down = [&](Function& part) {
    part = [part, wind = trial.wind,
            wavenumber = 3 / (problem.outer_radius - problem.inner_radius)](
               const Ray& ray, std::span<double> values) {
      part(ray, values);
      for (std::size_t k = 0; k < ray.size(); ++k)
        values[k] /= 1 + wind * std::pow(std::sin(wavenumber * (ray[k].x + ray[k].y)), 2);
    };
  };
  slow_down(problem.velocity ? problem.velocity->x : problem.a);
  if (problem.velocity) slow_down(problem.velocity->y);
  System system = harness.pipeline().system(problem, trial.n, trial.m);
  for (const PointSource& source : trial.sources) {
    const int i = source.radial * trial.n / 8;
    const std::size_t k = system.grid.index(i, source.angular * trial.m / 8);
    system.rhs[k] += source.strength * (i == 0 || i == trial.n ? 1 : row_scale(system, k));
  }
  return harness.pipeline().solved(system, problem.eps).field;
}

/// An outside solver's nodes are not known, so each source is a patch that holds a few of them.
Problem with_patches(Problem problem, const Trial& trial, double speed) {
  for (const auto [radial, angular, strength] : trial.sources) {
    Function& wall = radial == 0 ? problem.inner : problem.outer;
    Function& data = radial % 8 == 0 ? wall : problem.f;
    data = formula_function(
        fmt::format("data + size * (cos(theta - {} * pi/4) > 0.9) * (abs(8 * (r - R1)/(R2 - R1) - "
                    "{}) < 1.1)",
                    angular, radial),
        problem,
        {{"data", data},
         {"size", radial % 8 == 0
                      ? strength
                      : 4 * strength * speed / (problem.outer_radius - problem.inner_radius)}});
  }
  return problem;
}

Undershoot undershoot(Harness& harness, const Trial& trial) {
  const double eps = harness.swept({std::ldexp(0.25, -trial.halvings)}).front();
  // Estimating the mesh constants at each tiny eps would evaluate a derived f in 50 digits.
  const double posed_at = std::max(eps, harness.swept({0x1p-20}).front());
  Problem problem = without_data(harness.problem(posed_at));
  problem.eps = eps;
  const int n =
      harness.is_outside() ? std::min(trial.n <= 16 ? 16 : 32, harness.largest_n()) : trial.n;
  const Field u =
      harness.is_outside()
          ? harness.solve(with_patches(problem, trial, harness.profile.alpha(posed_at)), n, n)
          : with_point_sources(harness, problem, trial);
  const auto least = static_cast<int>(std::ranges::min_element(u.values) - u.values.begin());
  return {relative(0 - u.values[least], u.max_abs()),
          harness.locate(u.grid, eps, n, least % (u.grid.n + 1), least / (u.grid.n + 1))};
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
  const int quick_trials = harness.is_outside() ? 6 : 40;
  for (int count = quick_trials * (harness.is_quick() ? 1 : 10); count > 0; --count) {
    Trial trial = random_trial(random);
    Undershoot found = undershoot(harness, trial);
    if (finding.allows(found.size)) {
      finding.observe(found.size, found.where);
      continue;
    }
    finding.observe(found.size, found.where);  // in case a simpler trial cannot be solved
    if (harness.is_outside()) return;          // shrinking takes dozens of solves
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
