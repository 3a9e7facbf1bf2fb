#include "solver/iteration.hpp"

#include <fmt/format.h>

#include "annulus/error.hpp"
#include "numbers/numeric.hpp"
#include "system/residual.hpp"

namespace annulus {
namespace {

constexpr int max_steps = 200;

/// Updates that shrink by q at each step leave an error of update * q / (1 - q). The rule allows
/// for a slower mode that has not shown yet: it takes q as at least 1/4, and a margin of 3.
class StoppingRule {
 public:
  explicit StoppingRule(double tolerance) : tolerance_(tolerance) {}

  bool is_met(const Step& step) {
    const double ratio = step.update / previous_update_;
    const double q = std::max({0.25, ratio, previous_ratio_});
    previous_update_ = step.update;
    previous_ratio_ = ratio;
    // At the level of rounding the updates no longer shrink, and need not.
    if (step.update <= 16 * unit_roundoff * step.magnitude) return true;
    return 3 * step.update * q <= (1 - q) * tolerance_ * step.magnitude;
  }

 private:
  double tolerance_;
  double previous_update_ = infinity;
  double previous_ratio_ = 0;
};

}  // namespace

void Iteration::start_line(int j, std::span<const double> rhs, std::span<double> u) const {
  const Grid& grid = system_.grid;
  std::fill_n(&u[grid.index(0, j)], grid.n, 0.0);
  for (const int i : {0, grid.n}) u[grid.index(i, j)] = rhs[grid.index(i, j)];
}

void Iteration::start(std::span<const double> rhs, std::span<double> u) {
  for (int j = 0; j < system_.grid.m; ++j) start_line(j, rhs, u);
}

double Iteration::residual_norm(std::span<const double> rhs, std::span<const double> u) {
  double norm = 0;
  for (int j = 0; j < system_.grid.m; ++j)
    norm = worse(norm, scaled_residual_norm_of_line(system_, rhs, u, j));
  return norm;
}

Solution iterate(Iteration& iteration, std::span<const double> rhs, const SolverOptions& options) {
  const Grid& grid = iteration.system().grid;
  Solution solution{{grid, Array<double>(grid.size())}, options.name, false, 0, ""};
  StoppingRule rule(options.tolerance);
  iteration.start(rhs, solution.field.values);
  try {
    Step step{};
    int steps = 0;
    do {
      if (++steps > max_steps) {
        throw ComputeError(fmt::format("after {} steps the update is still {:.1e} of max|U|",
                                       max_steps, step.update / step.magnitude));
      }
      step = iteration.improve(rhs, solution.field.values);
      solution.iterations += step.iterations;
      if (!std::isfinite(step.update + step.magnitude)) throw ComputeError("U is not finite");
    } while (!rule.is_met(step));

    // An error e leaves a scaled residual of at most 2e, so a larger one disproves convergence.
    const double residual = iteration.residual_norm(rhs, solution.field.values);
    if (!(residual <= 2 * options.tolerance * step.magnitude)) {
      throw ComputeError(fmt::format("it stalled with a scaled residual of {:.1e}", residual));
    }
    solution.converged = true;
  } catch (const ComputeError& error) {
    solution.message = fmt::format("{} failed: {}", options.name, error.what());
  }
  return solution;
}

}  // namespace annulus
