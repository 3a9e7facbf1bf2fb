// The distance of one answer from another, or from an exact solution, in the maximum norm.
#pragma once

#include "cases/jumps.hpp"
#include "solvers/solver_under_test.hpp"

namespace annulus::verify {

struct Distance {
  double value;
  Location where;
};

/// The largest difference between an answer's interpolant and `other`, by the points of `other`. An
/// answer without a mesh has no interpolant, and must be at those very points.
Peak largest_difference(const SolverUnderTest& solver, const Answer& answer,
                        const PointValues& other, const Jumps& away_from = {});

/// Over the points of both.
Distance difference_of(const SolverUnderTest& solver, const Answer& coarse, const Answer& fine,
                       const Jumps& away_from = {});

/// An exact solution, as answers are held against it.
class ExactSolution {
 public:
  /// `probes` resolve the layers. At the nodes alone, a uniform mesh would look far better than a
  /// sound one. With `at_cell_centres` it also sees a thin interior layer between the probes.
  ExactSolution(Function u, Points probes, bool at_cell_centres)
      : u_(std::move(u)), probed_{std::move(probes), {}}, at_cell_centres_(at_cell_centres) {}

  /// The error is placed at the answer's nearest point.
  Distance error_of(const SolverUnderTest& solver, const Answer& answer,
                    const Jumps& away_from = {});
  /// max|u|, once an error has been taken.
  [[nodiscard]] double magnitude() const { return probed_.max_abs(); }

 private:
  Function u_;
  PointValues probed_;
  bool at_cell_centres_;
};

}  // namespace annulus::verify
