#include "annulus/solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "annulus/limits.hpp"
#include "problem/data.hpp"
#include "resources/memory.hpp"
#include "solver/multigrid/multigrid.hpp"
#include "solver/refinement.hpp"
#include "system/sparse.hpp"
#include "text/names.hpp"

namespace annulus {
namespace {

constexpr double system_bytes = 48;

struct SolverKind {
  std::string_view name;
  std::unique_ptr<Iteration> (*make)(const System&, int threads);
  /// Measured peaks for each node, with the field but not the system. LU fill grows as the
  /// logarithm of the size.
  double bytes, bytes_per_doubling;
};

template <auto MakeSolver>
std::unique_ptr<Iteration> refined(const System& system, int /*threads*/) {
  SparseRows matrix = to_sparse(system, RowScale::unit);
  return std::make_unique<Refinement>(system, MakeSolver(matrix, Refinement::inner_tolerance));
}

SolverKind solver_kind(std::string_view name) {
  return find_named<SolverKind>("solver", name.empty() ? "multigrid" : name,
                                {{"multigrid", make_multigrid, 40, 0},
                                 {"umfpack", refined<make_umfpack>, 100, 80},
                                 {"bicgstab", refined<make_bicgstab>, 1300, 0},
                                 {"gmres", refined<make_gmres>, 1500, 0}});
}

double solver_bytes(std::string_view name, int n, int m) {
  constexpr double plain_multigrid_bytes = 152;
  const SolverKind kind = solver_kind(name);
  const double nodes = (n + 16.0) * m;  // lines are padded to whole vectors
  return nodes * (std::max(kind.bytes, m > most_tuned_lines ? plain_multigrid_bytes : 0) +
                  kind.bytes_per_doubling * std::log2(nodes));
}

std::string purpose(std::string_view name, int n, int m) {
  return fmt::format("N = {}, M = {} with {}", n, m, solver_kind(name).name);
}

}  // namespace

struct Solver::State {
  const System& system;
  SolverOptions options;
  std::unique_ptr<Iteration> iteration{};  ///< null if the set-up failed
  std::string message{};
  bool may_fall_back = false;         ///< it is multigrid, and by default
  std::unique_ptr<State> fallback{};  ///< made when it is first needed

  void set_up() {
    const SolverKind kind = solver_kind(options.name);
    const Grid& grid = system.grid;
    options.name = kind.name;
    require_memory(solver_bytes(kind.name, grid.n, grid.m), purpose(kind.name, grid.n, grid.m));
    iteration = kind.make(system, options.threads);
  }

  /// In place of a solve that `failed`.
  Solution fall_back(std::span<const double> rhs, Solution failed) {
    try {
      if (!fallback) {
        auto direct = std::make_unique<State>(State{system, {"umfpack", options.tolerance}});
        direct->set_up();
        fallback = std::move(direct);
      }
    } catch (const std::runtime_error& error) {
      failed.message += fmt::format("; and UMFPACK cannot take over: {}", error.what());
      return failed;
    }
    Solution solution = iterate(*fallback->iteration, rhs, fallback->options);
    solution.message = fmt::format("{}; {}", failed.message,
                                   solution.converged ? "using UMFPACK" : solution.message);
    return solution;
  }
};

Solver::Solver(const System& system, SolverOptions options)
    : state_(std::make_unique<State>(State{system, std::move(options)})) {
  State& state = *state_;
  if (!(state.options.tolerance > 0)) throw InputError("the solver's tolerance must be positive");
  const bool is_default = state.options.name.empty();
  try {
    try {
      state.set_up();
      state.may_fall_back = is_default;
    } catch (const MultigridDoesNotApply& error) {
      if (!is_default) throw;
      state.options.name = "umfpack";
      state.message = std::string(error.what()) + "; using UMFPACK";
      state.set_up();
    }
  } catch (const ComputeError& error) {
    state.message = fmt::format("{} failed: {}", state.options.name, error.what());
  }
}

Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

const System& Solver::system() const { return state_->system; }

Solution Solver::solve(std::span<const double> rhs) {
  const auto& [system, options, iteration, message, may_fall_back, fallback] = *state_;
  require_one_for_each_node(system.grid, rhs, "the right-hand side");
  if (!iteration) {
    const Array<double> nothing(system.grid.size(), std::nan(""));
    return {{system.grid, nothing}, options.name, false, 0, message};
  }
  Solution solution = iterate(*iteration, rhs, options);
  if (!solution.converged && may_fall_back) return state_->fall_back(rhs, std::move(solution));
  if (solution.converged) solution.message = message;
  return solution;
}

double bytes_to_solve(const SolverOptions& options, int n, int m) {
  const double nodes = (n + 1.0) * m;
  return system_bytes * nodes + solver_bytes(options.name, n, m);
}

void require_solvable_size(const SolverOptions& options, int n, int m) {
  validate_size(n, m);
  require_memory(bytes_to_solve(options, n, m), purpose(options.name, n, m));
}

Solution solve(const System& system, const SolverOptions& options) {
  return Solver(system, options).solve(system.rhs);
}

Solution solve(const Problem& problem, int n, int m, const Method& method) {
  if (method.outside) throw InputError("an outside solver can be run only by annulus::verify");
  require_solvable_size(method.solver, n, m);
  return solve(assemble(problem, make_grid(problem, method.mesh, n, m), method.stencil,
                        method.solver.threads),
               method.solver);
}

}  // namespace annulus
