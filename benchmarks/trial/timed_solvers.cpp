#include "trial/timed_solvers.hpp"

#include "annulus/nodes.hpp"
#include "resources/stopwatch.hpp"
#include "solver/multigrid/multigrid.hpp"
#include "sparse/sparse_solver.hpp"
#include "system/sparse.hpp"

#ifdef ANNULUS_HAS_HYPRE
#include "hypre/boomer_amg.hpp"
#include "trial/hypre_struct.hpp"
#endif

namespace annulus::benchmarks {
namespace {

TimedSolver ours(const std::string& name,
                 const std::function<Solution(const System&, const SolverOptions&)>& solve_by) {
  return {name, [name, solve_by](const System& system, SolverOptions options) {
            options.name = name;
            Stopwatch watch;
            return TimedSolution{solve_by(system, options), watch.lap()};
          }};
}

Solution by_name(const System& system, const SolverOptions& options) {
  return solve(system, options);
}

Solution by_plain_multigrid(const System& system, const SolverOptions& options) {
  return iterate(*make_plain_multigrid(system), system.rhs, options);
}

/// Restarts the watch once the matrix is in the peer's format.
using MakePeer = std::function<std::unique_ptr<SparseSolver>(const System&, double, Stopwatch&)>;

TimedSolver peer(const std::string& name, const MakePeer& make) {
  return {name, [make](const System& system, const SolverOptions& options) {
            const Grid& grid = system.grid;
            Array<double> rhs(unknown_count(grid));
            for_each_interior_node(grid, [&](int i, int j, std::size_t k) {
              rhs[unknown_index(grid, i, j)] = interior_rhs(system, i, j) / row_scale(system, k);
            });
            Array<double> x(rhs.size(), 0.0);
            Stopwatch watch;
            const auto solver = make(system, options.tolerance, watch);
            const int iterations = solver->solve(rhs, x);
            const double seconds = watch.lap();
            Field field{grid, system.rhs};
            for_each_interior_node(grid, [&](int i, int j, std::size_t k) {
              field.values[k] = x[unknown_index(grid, i, j)];
            });
            return TimedSolution{{std::move(field), "", true, iterations, ""}, seconds};
          }};
}

template <auto Make>
std::unique_ptr<SparseSolver> on_matrix(const System& system, double tolerance, Stopwatch& watch) {
  SparseRows matrix = to_sparse(system, RowScale::unit);
  watch.lap();
  return Make(matrix, tolerance);
}

#ifdef ANNULUS_HAS_HYPRE
/// These copy the matrix when they are made, and set up in their first solve.
template <auto Make>
std::unique_ptr<SparseSolver> of_hypre(const System& system, double tolerance, Stopwatch& watch) {
  auto solver = Make(system, tolerance);
  watch.lap();
  return solver;
}

std::unique_ptr<SparseSolver> make_boomer_amg(const System& system, double tolerance) {
  return distributed::make_boomer_amg(system, {0, system.grid.m, system.grid.m, 0}, tolerance);
}
#endif

}  // namespace

std::vector<TimedSolver> timed_solvers() {
  std::vector<TimedSolver> all{ours("multigrid", by_name),
                               ours("bicgstab", by_name),
                               ours("gmres", by_name),
                               ours("plain-multigrid", by_plain_multigrid),
                               peer("umfpack", on_matrix<make_umfpack>),
                               peer("eigen-bicgstab", on_matrix<make_bicgstab>),
                               peer("eigen-gmres", on_matrix<make_gmres>)};
#ifdef ANNULUS_HAS_HYPRE
  all.push_back(peer("hypre-boomeramg", of_hypre<make_boomer_amg>));
  all.push_back(peer("hypre-smg", of_hypre<make_smg>));
  all.push_back(peer("hypre-pfmg", of_hypre<make_pfmg>));
#endif
  return all;
}

}  // namespace annulus::benchmarks
