#include <Eigen/IterativeLinearSolvers>
#include <unsupported/Eigen/IterativeSolvers>

#include "annulus/error.hpp"
#include "sparse/sparse_solver.hpp"

namespace annulus {
namespace {

using Ilut = Eigen::IncompleteLUT<double, SparseRows::StorageIndex>;

template <class EigenSolver>
class Krylov final : public SparseSolver {
 public:
  Krylov(SparseRows& matrix, double tolerance) {
    matrix_.swap(matrix);  // Eigen 3.4 cannot move one
    solver_.preconditioner().setDroptol(1e-3);
    solver_.preconditioner().setFillfactor(10);
    solver_.setTolerance(tolerance);
    solver_.setMaxIterations(2000);
    solver_.compute(matrix_);
    if (solver_.info() != Eigen::Success) throw ComputeError("the ILUT factorisation broke down");
  }

 private:
  int solve(std::span<const double> rhs, std::span<double> x) override {
    Eigen::VectorXd::Map(x.data(), matrix_.rows()) =
        solver_.solve(Eigen::VectorXd::Map(rhs.data(), matrix_.rows()));
    return static_cast<int>(solver_.iterations());
  }

  SparseRows matrix_;  // the solver keeps a reference to it
  EigenSolver solver_;
};

}  // namespace

std::unique_ptr<SparseSolver> make_bicgstab(SparseRows& matrix, double tolerance) {
  return std::make_unique<Krylov<Eigen::BiCGSTAB<SparseRows, Ilut>>>(matrix, tolerance);
}

std::unique_ptr<SparseSolver> make_gmres(SparseRows& matrix, double tolerance) {
  return std::make_unique<Krylov<Eigen::GMRES<SparseRows, Ilut>>>(matrix, tolerance);
}

}  // namespace annulus
