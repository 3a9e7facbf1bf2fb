// The system as an Eigen matrix over the interior nodes alone, numbered line by line.
#pragma once

#include <Eigen/SparseCore>
#include <algorithm>
#include <array>
#include <utility>

#include "system/residual.hpp"

namespace annulus {

/// With 64-bit indices: UMFPACK stops near 2 GB with int.
template <class Real>
using SparseRows = Eigen::SparseMatrix<Real, Eigen::RowMajor, Eigen::Index>;

template <class Real>
Eigen::Index unknown(const BasicGrid<Real>& grid, int i, int j) {
  return Eigen::Index{j} * (grid.n - 1) + i - 1;
}

/// The right-hand side of row (i, j), with the boundary values moved to it.
template <class Real>
Real interior_rhs(const BasicSystem<Real>& system, int i, int j) {
  const std::size_t k = system.grid.index(i, j);
  Real value = system.rhs[k];
  if (i == 1) value += system.inward[k] * system.rhs[k - 1];
  if (i == system.grid.n - 1) value += system.outward[k] * system.rhs[k + 1];
  return value;
}

enum class RowScale { none, unit };

template <class Real>
SparseRows<Real> to_sparse(const BasicSystem<Real>& system, RowScale scale) {
  const BasicGrid<Real>& grid = system.grid;
  const Eigen::Index size = unknown(grid, 1, grid.m);
  SparseRows<Real> matrix(size, size);
  matrix.reserve(5 * size);
  for (int j = 0; j < grid.m; ++j) {
    for (int i = 1; i < grid.n; ++i) {
      const std::size_t k = grid.index(i, j);
      const Eigen::Index row = unknown(grid, i, j);
      const Real factor = scale == RowScale::none ? Real(1) : Real(1 / row_scale(system, k));
      std::array<std::pair<Eigen::Index, Real>, 5> entries{{
          {unknown(grid, i, grid.before(j)), -system.clockwise[k]},
          {i > 1 ? row - 1 : -1, -system.inward[k]},
          {row, system.diagonal(k)},
          {i < grid.n - 1 ? row + 1 : -1, -system.outward[k]},
          {unknown(grid, i, grid.after(j)), -system.counterclockwise[k]},
      }};
      if (j == 0) std::rotate(entries.begin(), entries.begin() + 1, entries.end());
      if (j == grid.m - 1) std::rotate(entries.begin(), entries.end() - 1, entries.end());
      matrix.startVec(row);
      for (const auto& [column, value] : entries) {
        if (column >= 0) matrix.insertBack(row, column) = value * factor;
      }
    }
  }
  matrix.finalize();
  return matrix;
}

}  // namespace annulus
