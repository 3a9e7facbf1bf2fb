// A matrix with no positive off-diagonal entry is a nonsingular M-matrix if some v > 0 has
// A v > 0, and is none if some x >= 0, other than 0, has A x <= 0. Solvers only propose such
// vectors; the inequalities are checked with all rounding bounded, that of reading included.
#pragma once

#include <string>
#include <vector>

#include "matrix/matrix_market.hpp"

namespace annulus::verify::analysis {

struct MatrixVerdict {
  enum Kind { proved, refuted, undecided } kind;
  std::string reason;
  std::vector<std::pair<int, double>>
      witness{};  ///< the non-zero entries of x, if that is the reason
};

MatrixVerdict decide_m_matrix(const FileMatrix& matrix);

struct RowSummary {
  int row;
  double diagonal = 0, sum = 0;
  double largest_off_diagonal = 0;  ///< or 0, if none is positive
  double magnitude = 0;
};

/// Those with wrong signs first, and then the least diagonally dominant.
std::vector<RowSummary> worst_rows(const FileMatrix& matrix, std::size_t count);

}  // namespace annulus::verify::analysis
