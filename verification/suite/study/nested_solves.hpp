#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "convergence/three_grids.hpp"
#include "study/pipeline.hpp"
#include "study/reading.hpp"

namespace annulus::verify {

/// Throws InputError unless the grid can be halved twice.
void require_three_grids(int n, int m);

/// The points, and then for each some nodes in and around the coarsest grid's cell that holds it.
std::vector<Point> with_neighbours(const Pipeline& pipeline, const Problem& problem, int n, int m,
                                   const std::vector<Point>& points);

/// The solves at N, N/2 and N/4. The coarser grids take every second node of the finer: a mesh of
/// their own would move the transition points, and put a logarithm into the error.
class NestedSolves {
 public:
  /// `finest` is the solution at N, if there is one already. Throws ComputeError if a solve fails.
  NestedSolves(const Pipeline& pipeline, const Problem& problem, int n, int m,
               const std::vector<Point>& points, const Field* finest = nullptr);

  [[nodiscard]] analysis::Estimate flux(Wall wall) const;
  [[nodiscard]] analysis::Estimate value(std::size_t point) const;
  /// Of any figure that follows from the values at the points.
  [[nodiscard]] analysis::Estimate figure(
      const std::function<double(std::span<const double>)>& of_values) const;

 private:
  /// The algebraic error of a value.
  [[nodiscard]] double noise() const;
  /// The width of the finest grid's cell on that circle.
  [[nodiscard]] double cell_at(Wall wall) const;
  /// Cells that are wider than the layer can converge, but to the solution outside it.
  [[nodiscard]] bool hides_layer(Wall wall) const;

  std::array<Reading, 3> readings_;
  std::vector<Point> points_;
  int n_;
  bool may_be_asymptotic_;
  std::array<double, 2> thickness_;
  double order_, accuracy_;
};

}  // namespace annulus::verify
