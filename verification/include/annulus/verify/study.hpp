// How errors fall with N and vary with eps, as in the paper's tables:
//
//     const Study study = double_mesh_study(load_case("table1"), {}, {1, 0x1p-10}, {8, 16, 32});
//     const double order_at_16 = orders(study.uniform()).at(16);
#pragma once

#include <map>
#include <vector>

#include "annulus/verify/verify.hpp"

namespace annulus::verify {

/// An error or a difference for each N.
using Sequence = std::map<int, double>;

/// The orders of `sequence`: log2 of the ratio between N and 2N, for each N that has both.
Sequence orders(const Sequence& sequence);

/// A table of errors or differences, by eps and N.
struct Study {
  /// The results at one eps.
  struct Row {
    double eps;                       ///< the diffusion coefficient
    Sequence values;                  ///< in the maximum norm, with M = N
    std::map<int, Location> worst{};  ///< the node at or next to which each is attained
    double magnitude = 0;             ///< max|u|, as a scale for the values
  };
  std::vector<Row> rows;  ///< in the order in which the values of eps were given

  /// The largest value over eps, for each N; NaN if any is.
  [[nodiscard]] Sequence uniform() const;
  /// The row that holds the largest value at N = n. There must be a row.
  /// @throws std::out_of_range if the rows that it compares lack that N.
  [[nodiscard]] const Row& worst_row(int n) const;
};

/// D^N: the largest difference between the interpolants on N and 2N cells, over the nodes of
/// either.
/// @param subject  The case.
/// @param method   How it is solved.
/// @param eps      One row for each.
/// @param n        The values of N, each a multiple of 4. The solves go up to twice the largest.
/// @param threads  The most threads to use. The result does not depend on it.
/// @throws InputError at once for an empty list, a bad eps or N, or a size that cannot fit.
/// @throws ComputeError if a solve does not converge.
Study double_mesh_study(const Case& subject, const Method& method, const std::vector<double>& eps,
                        const std::vector<int>& n, int threads = 1);

/// The largest error of the interpolant, on points that resolve the layers whatever the mesh. The
/// parameters and exceptions are those of double_mesh_study.
/// @throws InputError too if the case has no exact solution.
Study exact_error_study(const Case& subject, const Method& method, const std::vector<double>& eps,
                        const std::vector<int>& n, int threads = 1);

}  // namespace annulus::verify
