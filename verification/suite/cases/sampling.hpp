#pragma once

#include <cmath>

#include "annulus/problem.hpp"
#include "numbers/numeric.hpp"

namespace annulus::verify {

/// At the distance `depth` from the inner or the outer circle, which keeps its digits in a layer.
inline double value_near_wall(const Function& function, const Problem& problem, bool inner,
                              double depth, double theta) {
  const double rest = problem.outer_radius - problem.inner_radius - depth;
  const double r = inner ? problem.inner_radius + depth : problem.outer_radius - depth;
  theta -= two_pi * std::floor(theta / two_pi);
  double value = 0;
  function({theta,
            std::cos(theta),
            std::sin(theta),
            {&r, 1},
            {inner ? &depth : &rest, 1},
            {inner ? &rest : &depth, 1}},
           {&value, 1});
  return value;
}

inline double value_at(const Function& function, const Problem& problem, double r, double theta) {
  const bool inner = r - problem.inner_radius < problem.outer_radius - r;
  return value_near_wall(function, problem, inner,
                         std::max(0.0, inner ? r - problem.inner_radius : problem.outer_radius - r),
                         theta);
}

}  // namespace annulus::verify
