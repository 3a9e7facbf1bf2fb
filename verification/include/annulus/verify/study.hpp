#pragma once

#include <map>
#include <vector>

#include "annulus/verify/verify.hpp"

namespace annulus::verify {

/// An error or a difference for each N.
using Sequence = std::map<int, double>;

/// The same for grids of any fineness, such as 1/h.
using ByResolution = std::map<double, double>;

inline ByResolution by_resolution(const Sequence& sequence) {
  return {sequence.begin(), sequence.end()};
}

/// log2 of the ratio between N and 2N, for each N that has both.
Sequence orders(const Sequence& sequence);

/// The least-squares p in value ~ N^-p. NaN for fewer than two points.
double fitted_order(const ByResolution& sequence);

struct Study {
  struct Row {
    double eps;
    Sequence values;
    std::map<int, Location> worst{};
    double magnitude = 0;  ///< max|U| on the finest grid
  };
  std::vector<Row> rows;

  /// The largest value over eps, for each N.
  [[nodiscard]] Sequence uniform() const;
  /// The row that holds it.
  [[nodiscard]] const Row& worst_row(int n) const;
};

/// first, 2 * first, ... up to last.
std::vector<int> doublings(int first, int last);

/// 2^0, 2^-1, ... 2^-20: the paper's values of eps.
std::vector<double> paper_eps();

}  // namespace annulus::verify
