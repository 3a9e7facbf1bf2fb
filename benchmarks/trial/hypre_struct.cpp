#include "trial/hypre_struct.hpp"

#include <HYPRE_struct_ls.h>

#include <array>
#include <utility>
#include <vector>

#include "annulus/nodes.hpp"
#include "resources/handle.hpp"
#include "system/residual.hpp"

namespace annulus::benchmarks {
namespace {

using Offset = std::array<HYPRE_Int, 2>;

class StructSolver final : public SparseSolver {
 public:
  StructSolver(const System& system, bool is_smg, double tolerance)
      : last_{system.grid.n - 2, system.grid.m - 1},
        multigrid_(is_smg ? HYPRE_StructSMGDestroy : HYPRE_StructPFMGDestroy) {
    HYPRE_StructGridCreate(MPI_COMM_WORLD, 2, &grid_.object);
    HYPRE_StructGridSetExtents(grid_, first_.data(), last_.data());
    HYPRE_StructGridSetPeriodic(grid_, Offset{0, system.grid.m}.data());
    HYPRE_StructGridAssemble(grid_);
    fill_matrix(system);
    for (auto* const vector : {&rhs_, &x_}) {
      HYPRE_StructVectorCreate(MPI_COMM_WORLD, grid_, &vector->object);
      HYPRE_StructVectorInitialize(*vector);
      HYPRE_StructVectorAssemble(*vector);
    }
    HYPRE_StructBiCGSTABCreate(MPI_COMM_WORLD, &krylov_.object);
    HYPRE_StructBiCGSTABSetTol(krylov_, tolerance);
    HYPRE_StructBiCGSTABSetMaxIter(krylov_, 100);
    if (is_smg) {
      use_smg();
    } else {
      use_pfmg();
    }
  }

  int solve(std::span<const double> residual, std::span<double> correction) override {
    if (!std::exchange(is_set_up_, true)) HYPRE_StructBiCGSTABSetup(krylov_, matrix_, rhs_, x_);
    HYPRE_StructVectorSetBoxValues(rhs_, first_.data(), last_.data(),
                                   const_cast<double*>(residual.data()));
    HYPRE_StructBiCGSTABSolve(krylov_, matrix_, rhs_, x_);
    HYPRE_StructVectorGetBoxValues(x_, first_.data(), last_.data(), correction.data());
    HYPRE_Int iterations = 0;
    HYPRE_StructBiCGSTABGetNumIterations(krylov_, &iterations);
    return iterations;
  }

 private:
  void fill_matrix(const System& system) {
    std::array<Offset, 5> offsets{{{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}}};
    std::array<HYPRE_Int, 5> entries{0, 1, 2, 3, 4};
    HYPRE_StructStencilCreate(2, 5, &stencil_.object);
    for (const HYPRE_Int k : entries)
      HYPRE_StructStencilSetElement(stencil_, k, offsets.at(k).data());
    HYPRE_StructMatrixCreate(MPI_COMM_WORLD, grid_, stencil_, &matrix_.object);
    HYPRE_StructMatrixInitialize(matrix_);
    std::vector<double> values;
    values.reserve(5 * system.grid.size());
    for_each_interior_node(system.grid, [&](int i, int /*j*/, std::size_t k) {
      const double scale = row_scale(system, k);
      for (const double value : {system.diagonal(k), i > 1 ? -system.inward[k] : 0,
                                 i < system.grid.n - 1 ? -system.outward[k] : 0,
                                 -system.clockwise[k], -system.counterclockwise[k]}) {
        values.push_back(value / scale);
      }
    });
    HYPRE_StructMatrixSetBoxValues(matrix_, first_.data(), last_.data(), 5, entries.data(),
                                   values.data());
    HYPRE_StructMatrixAssemble(matrix_);
  }

  void use_smg() {
    HYPRE_StructSMGCreate(MPI_COMM_WORLD, &multigrid_.object);
    HYPRE_StructSMGSetMaxIter(multigrid_, 1);
    HYPRE_StructSMGSetTol(multigrid_, 0);
    HYPRE_StructSMGSetZeroGuess(multigrid_);
    HYPRE_StructBiCGSTABSetPrecond(krylov_, HYPRE_StructSMGSolve, HYPRE_StructSMGSetup, multigrid_);
  }

  void use_pfmg() {
    HYPRE_StructPFMGCreate(MPI_COMM_WORLD, &multigrid_.object);
    HYPRE_StructPFMGSetMaxIter(multigrid_, 1);
    HYPRE_StructPFMGSetTol(multigrid_, 0);
    HYPRE_StructPFMGSetZeroGuess(multigrid_);
    HYPRE_StructPFMGSetRelaxType(multigrid_, 2);  // red-black Gauss-Seidel
    HYPRE_StructPFMGSetRAPType(multigrid_, 1);    // five-point coarse operators
    HYPRE_StructPFMGSetSkipRelax(multigrid_, 0);
    HYPRE_StructPFMGSetNumPreRelax(multigrid_, 2);
    HYPRE_StructPFMGSetNumPostRelax(multigrid_, 2);
    HYPRE_StructBiCGSTABSetPrecond(krylov_, HYPRE_StructPFMGSolve, HYPRE_StructPFMGSetup,
                                   multigrid_);
  }

  bool is_set_up_ = false;
  Offset first_{0, 0}, last_;
  Handle<HYPRE_StructGrid> grid_{HYPRE_StructGridDestroy};
  Handle<HYPRE_StructStencil> stencil_{HYPRE_StructStencilDestroy};
  Handle<HYPRE_StructMatrix> matrix_{HYPRE_StructMatrixDestroy};
  Handle<HYPRE_StructVector> rhs_{HYPRE_StructVectorDestroy}, x_{HYPRE_StructVectorDestroy};
  Handle<HYPRE_StructSolver> multigrid_, krylov_{HYPRE_StructBiCGSTABDestroy};
};

}  // namespace

std::unique_ptr<SparseSolver> make_smg(const System& system, double tolerance) {
  return std::make_unique<StructSolver>(system, true, tolerance);
}

std::unique_ptr<SparseSolver> make_pfmg(const System& system, double tolerance) {
  return std::make_unique<StructSolver>(system, false, tolerance);
}

}  // namespace annulus::benchmarks
