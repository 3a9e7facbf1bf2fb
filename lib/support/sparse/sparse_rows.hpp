#pragma once

#include <Eigen/SparseCore>
#include <cstdint>

namespace annulus {

/// With 64-bit indices: UMFPACK stops near 2 GB with int.
using SparseRows = Eigen::SparseMatrix<double, Eigen::RowMajor, std::int64_t>;

/// A square matrix with no empty row. `list(add)` calls add(row, column, value) for each entry,
/// sorted by row and then by column.
SparseRows from_sorted_entries(std::int64_t rows, std::int64_t most_entries, const auto& list) {
  SparseRows matrix(rows, rows);
  matrix.reserve(most_entries);
  std::int64_t started = 0;
  list([&](std::int64_t row, std::int64_t column, double value) {
    if (row == started) matrix.startVec(started++);
    matrix.insertBack(row, column) = value;
  });
  matrix.finalize();
  return matrix;
}

}  // namespace annulus
