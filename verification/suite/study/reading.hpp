// What a user reads off one solve, by any solver: values at points, and the flux.
#pragma once

#include <vector>

#include "annulus/flux.hpp"
#include "outside/runner.hpp"

namespace annulus::verify {

struct Reading {
  Field walls;                 ///< the three rings nearest to each circle, which give the flux
  std::vector<double> values;  ///< at the points that were asked for
  double min, max;
};

Reading read_field(const Field& field, const std::vector<Point>& points);

struct OutsideReading {
  Reading reading;
  const outside::Answer& answer;
};

/// The solver's own mesh is not known, so its rings are those of the Shishkin mesh for n.
OutsideReading read_outside(outside::Runner& runner, const Problem& problem, int n,
                            const std::vector<Point>& points, int threads = 1);

/// A function on rings so near the circles that their flux is its own, to seven digits.
Field walls_of(const Function& function, const Problem& problem, int m);

}  // namespace annulus::verify
