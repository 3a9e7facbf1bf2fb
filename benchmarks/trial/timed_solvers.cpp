#include "trial/timed_solvers.hpp"

#include "annulus/nodes.hpp"
#include "solver/multigrid/multigrid.hpp"
#include "sparse/sparse_solver.hpp"
#include "system/sparse.hpp"

#ifdef ANNULUS_HAS_HYPRE
#include "hypre/boomer_amg.hpp"
#include "trial/hypre_struct.hpp"
#endif

namespace annulus::benchmarks {
namespace {

TimedSolver ours(const std::string& name) {
  return {name, [name](const System& system, SolverOptions options) {
            options.name = name;
            return solve(system, options);
          }};
}

TimedSolver peer(const std::string& name,
                 const std::function<std::unique_ptr<SparseSolver>(const System&, double)>& make) {
  return {name, [make](const System& system, const SolverOptions& options) {
            const Grid& grid = system.grid;
            Array<double> rhs(unknown_count(grid));
            for_each_interior_node(grid, [&](int i, int j, std::size_t k) {
              rhs[unknown_index(grid, i, j)] = interior_rhs(system, i, j) / row_scale(system, k);
            });
            Array<double> x(rhs.size(), 0.0);
            const int iterations = make(system, options.tolerance)->solve(rhs, x);
            Field field{grid, system.rhs};
            for_each_interior_node(grid, [&](int i, int j, std::size_t k) {
              field.values[k] = x[unknown_index(grid, i, j)];
            });
            return Solution{std::move(field), "", true, iterations, ""};
          }};
}

template <auto Make>
std::unique_ptr<SparseSolver> on_matrix(const System& system, double tolerance) {
  SparseRows matrix = to_sparse(system, RowScale::unit);
  return Make(matrix, tolerance);
}

}  // namespace

std::vector<TimedSolver> timed_solvers() {
  std::vector<TimedSolver> all{ours("multigrid"),
                               ours("bicgstab"),
                               ours("gmres"),
                               {"plain-multigrid",
                                [](const System& system, const SolverOptions& options) {
                                  return iterate(*make_plain_multigrid(system), system, system.rhs,
                                                 options);
                                }},
                               peer("umfpack", on_matrix<make_umfpack>),
                               peer("eigen-bicgstab", on_matrix<make_bicgstab>),
                               peer("eigen-gmres", on_matrix<make_gmres>)};
#ifdef ANNULUS_HAS_HYPRE
  all.push_back(peer("hypre-boomeramg", [](const System& system, double tolerance) {
    return distributed::make_boomer_amg(system, {0, system.grid.m, system.grid.m, 0}, tolerance);
  }));
  all.push_back(peer("hypre-smg", make_smg));
  all.push_back(peer("hypre-pfmg", make_pfmg));
#endif
  return all;
}

}  // namespace annulus::benchmarks
