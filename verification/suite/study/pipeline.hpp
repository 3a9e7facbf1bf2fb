#pragma once

#include <functional>
#include <memory>

#include "annulus/interpolation.hpp"
#include "annulus/solve.hpp"

namespace annulus::verify {

namespace outside {
class Runner;
}

/// Null unless the method is an outside solver. If it could throw, GCC 12 would warn falsely at
/// each `Pipeline{}`.
std::shared_ptr<outside::Runner> runner_for(const Method& method) noexcept;

/// The built-in Shishkin mesh and upwind stencil themselves, whatever another rule is named.
bool has_papers_rules(const Method& method) noexcept;

/// The method under test, stage by stage. Studies and checks reach the solver only through it,
/// so a planted fault can replace any stage.
struct Pipeline {
  Method method{};
  /// Whether it is meant to be the paper's method. A fault that replaces a rule leaves this true.
  bool is_meant_as_papers = has_papers_rules(method);
  std::function<Grid(const Problem&, const Mesh&, int, int)> make_grid = annulus::make_grid<double>;
  std::function<System(const Problem&, Grid, const Stencil&, int)> assemble = annulus::assemble;
  std::function<Solution(const System&, const SolverOptions&)> solve_system =
      [](const System& system, const SolverOptions& options) { return solve(system, options); };
  std::function<Bracket(const Grid&, double, double)> locate_radius = annulus::locate_radius;
  std::function<Bracket(const Grid&, double)> locate_angle = annulus::locate_angle;
  /// If set, there are no stages, but only its values at points. Copies share its solves.
  std::shared_ptr<outside::Runner> outside = runner_for(method);

  [[nodiscard]] Grid grid(const Problem& problem, int n, int m) const;
  [[nodiscard]] System system(const Problem& problem, int n, int m) const {
    return assemble(problem, grid(problem, n, m), method.stencil, method.solver.threads);
  }
  /// Throws ComputeError, naming eps and the size, unless the solve converges.
  [[nodiscard]] Solution solved(const System& system, double eps) const;
};

/// The largest magnitude among values at the nodes of some grid.
struct Peak {
  double value = 0;
  int i = 0, j = 0;
};

/// The largest difference between the interpolant of `field` and the nodal values of `other`.
Peak largest_difference(const Pipeline& pipeline, const Field& field, const Field& other);

}  // namespace annulus::verify
