#include "solver/iteration.hpp"

#include <fmt/format.h>

#include "annulus/error.hpp"
#include "numbers/numeric.hpp"

namespace annulus {
namespace {

constexpr int max_steps = 200;
/// Four cycles gain about 1e-4, which is as far as a single-precision residual can be followed.
constexpr int max_carried = 3;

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

  /// Whether progress is steady, and the next step is not expected to be the last.
  [[nodiscard]] bool is_far(const Step& step) const {
    return previous_ratio_ > 0.02 && previous_ratio_ < 0.5 &&
           step.update * previous_ratio_ > tolerance_ * step.magnitude;
  }

 private:
  double tolerance_;
  double previous_update_ = infinity;
  double previous_ratio_ = 0;
};

Field boundary_values_only(const Grid& grid, std::span<const double> rhs) {
  Field field{grid, Array<double>(grid.size())};
  std::ranges::fill(field.values, 0.0);
  for (int j = 0; j < grid.m; ++j) {
    for (const int i : {0, grid.n}) field.values[grid.index(i, j)] = rhs[grid.index(i, j)];
  }
  return field;
}

}  // namespace

Solution iterate(Iteration& iteration, const System& system, std::span<const double> rhs,
                 const SolverOptions& options) {
  Solution solution{boundary_values_only(system.grid, rhs), options.name, false, 0, ""};
  StoppingRule rule(options.tolerance);
  iteration.restart();
  try {
    Step step{};
    int steps = 0;
    int carried = 0;  // steps since the residual was last computed from the system
    do {
      if (++steps > max_steps) {
        throw ComputeError(fmt::format("after {} steps the update is still {:.1e} of max|U|",
                                       max_steps, step.update / step.magnitude));
      }
      carried = rule.is_far(step) && carried < max_carried ? carried + 1 : 0;
      step = carried > 0 ? iteration.carry_on(rhs, solution.field.values)
                         : iteration.improve(rhs, solution.field.values);
      solution.iterations += step.iterations;
      if (!std::isfinite(step.update + step.magnitude)) throw ComputeError("U is not finite");
    } while (!rule.is_met(step) || carried > 0);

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
