#include "matrix/proof.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "annulus/error.hpp"
#include "matrix/aggregation.hpp"
#include "matrix/chain.hpp"
#include "numbers/numeric.hpp"
#include "sparse/sparse_solver.hpp"

namespace annulus::verify::analysis {
namespace {

using Vector = Eigen::VectorXd;
using MaybeVerdict = std::optional<MatrixVerdict>;

MaybeVerdict by_signs(const FileMatrix& matrix) {
  MaybeVerdict doubt;
  int diagonals = 0;
  for (const auto& [row, column, value, radius] : matrix.entries) {
    if (row == column && row != diagonals++) {
      --diagonals;
      break;
    }
    const double wrongness = row == column ? -value : value;
    if (wrongness + radius < 0 || (row != column && wrongness + radius == 0)) continue;
    if (wrongness > radius || radius == 0) {
      return {{MatrixVerdict::refuted,
               fmt::format("entry ({}, {}) is {}, but must be {}", row + 1, column + 1, value,
                           row == column ? "positive" : "at most 0")}};
    }
    doubt = {MatrixVerdict::undecided,
             fmt::format("the repeated entries at ({}, {}) cancel, and rounding hides their sign",
                         row + 1, column + 1)};
  }
  if (diagonals == matrix.rows) return doubt;
  return {{MatrixVerdict::refuted,
           fmt::format("entry ({0}, {0}) is 0, but must be positive", diagonals + 1)}};
}

/// Bounds on each row of A x, for x >= 0.
struct Product {
  Vector low, high;
};

Product bounded_product(const FileMatrix& matrix, const Vector& x) {
  Product product{Vector(matrix.rows), Vector(matrix.rows)};
  for (auto entry = matrix.entries.begin(); entry != matrix.entries.end();) {
    const int row = entry->row;
    double sum = 0;
    double magnitude = 0;
    double radius = 0;
    double terms = 0;
    bool is_exact = true;
    for (; entry != matrix.entries.end() && entry->row == row; ++entry) {
      const double factor = x[entry->column];
      sum += entry->value * factor;
      magnitude += std::abs(entry->value * factor);
      radius += entry->radius * factor;
      terms += 1;
      is_exact = is_exact && (factor == 0 || (factor == 1 && entry->radius == 0));
    }
    // A sum of k products errs by k roundings of their magnitudes; twice that covers the rest.
    if (!is_exact || magnitude >= exact_sum_limit) {
      radius = 2 * (radius + (terms + 1) * (unit_roundoff * magnitude +
                                            std::numeric_limits<double>::denorm_min()));
    }
    product.low[row] = sum - radius;
    product.high[row] = sum + radius;
  }
  return product;
}

MaybeVerdict by_witness(const FileMatrix& matrix, const Vector& x) {
  if (!x.allFinite() || !(x.maxCoeff() > 0) ||
      !(bounded_product(matrix, x).high.array() <= 0 || x.array() == 0).all())
    return std::nullopt;
  MatrixVerdict verdict{MatrixVerdict::refuted, ""};
  for (int k = 0; k < matrix.rows; ++k) {
    if (x[k] > 0) verdict.witness.emplace_back(k, x[k]);
  }
  verdict.reason =
      fmt::format("A x <= 0 for an x >= 0 with {} non-zero entries, the first in row {}",
                  verdict.witness.size(), verdict.witness[0].first + 1);
  return verdict;
}

/// If A v > 0 but v has negative entries, those give a witness.
MaybeVerdict by_vector(const FileMatrix& matrix, const Vector& v) {
  if (v.allFinite() && v.minCoeff() > 0 && (bounded_product(matrix, v).low.array() > 0).all()) {
    return {{MatrixVerdict::proved, "the signs are right, and A v > 0 for a computed v > 0"}};
  }
  return by_witness(matrix, (-v).cwiseMax(0));
}

MaybeVerdict by_dominance(const FileMatrix& matrix) {
  const Product sums = bounded_product(matrix, Vector::Ones(matrix.rows));
  std::vector<Eigen::Triplet<char>> links;
  for (const MatrixEntry& entry : matrix.entries) {
    if (entry.value + entry.radius < 0) links.emplace_back(entry.row, entry.column, 1);
  }
  Eigen::SparseMatrix<char> columns(matrix.rows, matrix.rows);
  columns.setFromTriplets(links.begin(), links.end());
  std::vector<bool> chained(matrix.rows);
  for (int k = 0; k < matrix.rows; ++k) chained[k] = sums.low[k] > 0;
  follow_chains(chained, [&](std::size_t k, const auto& visit) {
    for (Eigen::SparseMatrix<char>::InnerIterator it(columns, static_cast<Eigen::Index>(k)); it;
         ++it)
      visit(it.row());
  });
  Vector cut_off(matrix.rows);
  for (int k = 0; k < matrix.rows; ++k) cut_off[k] = chained[k] ? 0 : 1;
  if (cut_off.isZero() && (sums.low.array() >= 0).all()) {
    return {{MatrixVerdict::proved,
             "the signs are right, no row sum is negative, and every row is chained to a positive "
             "one"}};
  }
  return by_witness(matrix, cut_off);
}

SparseRows with_unit_diagonal(const FileMatrix& matrix) {
  SparseRows a = from_sorted_entries(matrix.rows, std::ssize(matrix.entries), [&](const auto& add) {
    for (const MatrixEntry& entry : matrix.entries) add(entry.row, entry.column, entry.value);
  });
  const Vector diagonal = a.diagonal();
  for (int k = 0; k < matrix.rows; ++k) a.row(k) /= diagonal[k];
  return a;
}

/// Gauss-Seidel, which is enough if the matrix is far from singular or nearly triangular.
MaybeVerdict by_sweeps(const FileMatrix& matrix, const SparseRows& a) {
  Vector v = Vector::Zero(matrix.rows);
  const Vector ones = Vector::Ones(matrix.rows);
  for (int sweep = 1; sweep <= 12; ++sweep) {
    gauss_seidel(a, ones, ones, sweep % 2 == 0, v);
    if (sweep % 4 != 0) continue;
    if (auto verdict = by_vector(matrix, v)) return verdict;
    if (auto verdict = by_witness(matrix, v)) return verdict;
  }
  return std::nullopt;
}

/// Inverse iteration. Each step evens out the rows' margins against their rounding.
MaybeVerdict by_solver(const FileMatrix& matrix, SparseRows a, decltype(make_umfpack)* make,
                       int steps) {
  try {
    const auto solver = make(a, 0.9 / std::sqrt(matrix.rows));
    Vector demand = Vector::Ones(matrix.rows);
    Vector v(matrix.rows);
    for (int step = 0; step < steps; ++step) {
      solver->solve({demand.data(), demand.data() + demand.size()},
                    {v.data(), v.data() + v.size()});
      if (auto verdict = by_vector(matrix, v)) return verdict;
      demand = v.cwiseAbs() / v.cwiseAbs().maxCoeff();
    }
  } catch (const ComputeError&) {  // NOLINT(bugprone-empty-catch): it proposes nothing
  }
  return std::nullopt;
}

}  // namespace

MatrixVerdict decide_m_matrix(const FileMatrix& matrix) {
  if (auto verdict = by_signs(matrix)) return *verdict;
  if (auto verdict = by_dominance(matrix)) return *verdict;
  const SparseRows a = with_unit_diagonal(matrix);
  if (auto verdict = by_sweeps(matrix, a)) return *verdict;
  // LU settles the rest, but on a large matrix it is the slowest way. Multigrid suits diffusion,
  // which is nearly symmetric, and ILUT suits convection.
  if (matrix.rows > 20'000) {
    const double asymmetry = (a - SparseRows(a.transpose())).cwiseAbs().sum() / matrix.rows;
    if (auto verdict = asymmetry < 0.2 ? by_vector(matrix, solve_for_ones(a)) : std::nullopt)
      return *verdict;
    if (auto verdict = by_solver(matrix, a, make_bicgstab, 1)) return *verdict;
  }
  if (auto verdict = by_solver(matrix, a, make_umfpack, 4)) return *verdict;
  return {MatrixVerdict::undecided,
          "the signs are right, but the matrix is singular or so nearly singular that rounding "
          "leaves it undecided"};
}

std::vector<RowSummary> worst_rows(const FileMatrix& matrix, std::size_t count) {
  std::vector<RowSummary> rows;
  for (const auto& [row, column, value, unused] : matrix.entries) {
    if (rows.empty() || rows.back().row != row) rows.push_back({row});
    RowSummary& summary = rows.back();
    summary.sum += value;
    summary.magnitude += std::abs(value);
    if (row == column) summary.diagonal = value;
    if (row != column) summary.largest_off_diagonal = std::max(summary.largest_off_diagonal, value);
  }
  const auto rank = [](const RowSummary& r) {
    const double scale = std::clamp(r.magnitude, std::numeric_limits<double>::min(),
                                    std::numeric_limits<double>::max());
    return std::tuple(r.diagonal > 0, -r.largest_off_diagonal / scale, r.sum / scale, r.row);
  };
  count = std::min(count, rows.size());
  std::ranges::partial_sort(rows, rows.begin() + static_cast<std::ptrdiff_t>(count), {}, rank);
  rows.resize(count);
  return rows;
}

}  // namespace annulus::verify::analysis
