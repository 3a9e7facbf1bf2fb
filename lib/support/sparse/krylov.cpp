#include <Eigen/IterativeLinearSolvers>
#include <unsupported/Eigen/IterativeSolvers>

#include "annulus/error.hpp"
#include "solver/corrector.hpp"

namespace annulus {
namespace {

using Matrix = SparseRows<double>;
using Ilut = Eigen::IncompleteLUT<double, Eigen::Index>;

template <class EigenSolver>
class Krylov final : public Corrector {
 public:
  Krylov(SparseRows<double>& matrix, double tolerance) {
    matrix_.swap(matrix);  // Eigen 3.4 cannot move one
    solver_.preconditioner().setDroptol(1e-3);
    solver_.preconditioner().setFillfactor(10);
    solver_.setTolerance(tolerance);
    solver_.setMaxIterations(2000);
    solver_.compute(matrix_);
    if (solver_.info() != Eigen::Success) throw ComputeError("the ILUT factorisation broke down");
  }

 private:
  int correct(std::span<const double> residual, std::span<double> correction) override {
    Eigen::VectorXd::Map(correction.data(), matrix_.rows()) =
        solver_.solve(Eigen::VectorXd::Map(residual.data(), matrix_.rows()));
    return static_cast<int>(solver_.iterations());
  }

  Matrix matrix_;  // the solver keeps a reference to it
  EigenSolver solver_;
};

}  // namespace

std::unique_ptr<Corrector> make_bicgstab(SparseRows<double>& matrix, double tolerance) {
  return std::make_unique<Krylov<Eigen::BiCGSTAB<Matrix, Ilut>>>(matrix, tolerance);
}

std::unique_ptr<Corrector> make_gmres(SparseRows<double>& matrix, double tolerance) {
  return std::make_unique<Krylov<Eigen::GMRES<Matrix, Ilut>>>(matrix, tolerance);
}

}  // namespace annulus
