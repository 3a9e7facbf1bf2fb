#include "matrix/aggregation.hpp"

#include <Eigen/IterativeLinearSolvers>
#include <cmath>
#include <deque>
#include <vector>

namespace annulus::verify::analysis {
namespace {

using Eigen::Index;
using Eigen::VectorXd;

/// Pairs each row with its most strongly coupled free neighbour, and returns the interpolation.
SparseRows pairing(const SparseRows& a) {
  std::vector<Index> group(a.rows(), -1);
  Index groups = 0;
  for (Index row = 0; row < a.rows(); ++row) {
    if (group[row] >= 0) continue;
    Index partner = row;
    double strongest = 0;
    double strongest_free = 0;
    for (SparseRows::InnerIterator entry(a, row); entry; ++entry) {
      strongest = std::min(strongest, entry.value());
      if (group[entry.col()] >= 0 || entry.value() >= strongest_free) continue;
      strongest_free = entry.value();
      partner = entry.col();
    }
    group[row] = groups;
    if (strongest_free <= strongest / 4) group[partner] = groups;
    ++groups;
  }
  SparseRows interpolation(a.rows(), groups);
  interpolation.reserve(a.rows());
  for (Index row = 0; row < a.rows(); ++row) {
    interpolation.startVec(row);
    interpolation.insertBack(row, group[row]) = 1;
  }
  interpolation.finalize();
  return interpolation;
}

/// A preconditioner in Eigen's sense.
class Aggregation : public Eigen::IdentityPreconditioner {
 public:
  void build(const SparseRows& a) {
    levels_.push_back({a, a.diagonal(), {}});
    while (levels_.back().a.rows() > 16) {
      Level& fine = levels_.back();
      fine.interpolation = pairing(fine.a);
      if (10 * fine.interpolation.cols() > 9 * fine.a.rows()) break;
      const SparseRows restriction = fine.interpolation.transpose();
      const SparseRows coarse = restriction * (fine.a * fine.interpolation).eval();
      levels_.push_back({coarse, coarse.diagonal(), {}});
    }
  }

  [[nodiscard]] VectorXd solve(const VectorXd& rhs, std::size_t depth = 0) const {
    const Level& level = levels_[depth];
    VectorXd x = VectorXd::Zero(rhs.size());
    gauss_seidel(level.a, level.diagonal, rhs, true, x);
    // Constant interpolation undershoots, so every third level goes down twice.
    for (int visit = 0; depth + 1 < levels_.size() && visit < (depth % 3 == 2 ? 2 : 1); ++visit) {
      x += level.interpolation *
           solve(level.interpolation.transpose() * (rhs - level.a * x).eval(), depth + 1);
    }
    gauss_seidel(level.a, level.diagonal, rhs, false, x);
    return x;
  }

 private:
  struct Level {
    SparseRows a;
    VectorXd diagonal;
    SparseRows interpolation;
  };
  std::deque<Level> levels_;
};

}  // namespace

void gauss_seidel(const SparseRows& a, const VectorXd& diagonal, const VectorXd& rhs,
                  bool is_forward, VectorXd& x) {
  for (Index step = 0; step < a.rows(); ++step) {
    const Index row = is_forward ? step : a.rows() - 1 - step;
    double residual = rhs[row];
    for (SparseRows::InnerIterator entry(a, row); entry; ++entry)
      residual -= entry.value() * x[entry.col()];
    x[row] += residual / diagonal[row];
  }
}

VectorXd solve_for_ones(const SparseRows& a) {
  Eigen::BiCGSTAB<SparseRows, Aggregation> solver(a);
  solver.preconditioner().build(a);
  solver.setTolerance(0.9 / std::sqrt(a.rows()));  // then no row's residual reaches 1
  solver.setMaxIterations(60);
  return solver.solve(VectorXd::Ones(a.rows()));
}

}  // namespace annulus::verify::analysis
