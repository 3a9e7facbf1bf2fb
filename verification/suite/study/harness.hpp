#pragma once

#include <functional>
#include <map>
#include <memory>
#include <tuple>
#include <vector>

#include "annulus/verify/check.hpp"
#include "cases/case_profile.hpp"
#include "outside/runner.hpp"
#include "resources/memory_budget.hpp"
#include "study/pipeline.hpp"
#include "threads/once_cache.hpp"

namespace annulus::verify {

/// Told the fraction of some work that is done. It may be called from any thread.
using Progress = std::function<void(double)>;

double accuracy_of(const Method& method);

/// One case under one method. Threads share it, and it shares its solves and its memory among them.
class Harness final : public Experiment {
 public:
  Harness(Case subject, Pipeline pipeline, Options options,
          Background background = Background::kept);

  [[nodiscard]] const Case& subject() const override { return profile.subject(); }
  [[nodiscard]] const Method& method() const override { return pipeline_.method; }
  [[nodiscard]] Depth depth() const override { return options_.depth; }
  [[nodiscard]] const Claims& claims() const { return method().claims; }
  [[nodiscard]] const Pipeline& pipeline() const { return pipeline_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] bool is_quick() const { return options_.depth == Depth::quick; }
  [[nodiscard]] bool is_outside() const { return pipeline_.outside != nullptr; }
  /// The algebraic error of a solve, as a fraction of max|U|.
  [[nodiscard]] double accuracy() const { return accuracy_of(method()); }
  /// The finest resolution that a check may ask for. It is a power of two.
  [[nodiscard]] int largest_n() const;

  const Problem& problem(double eps) override { return profile.problem(eps); }
  [[nodiscard]] System system(double eps, int n, int m) override;
  std::shared_ptr<const Solution> solution(double eps, int n, int m) override {
    return solution(eps, n, m, 1);
  }
  /// Solutions up to `largest_kept` nodes are kept.
  std::shared_ptr<const Solution> solution(double eps, int n, int m, int threads);
  /// The seconds that this solve took, from the mesh on. It must have been asked for.
  double seconds(double eps, int n, int m);

  /// U for a problem of a check's own: at the nodes, or at an outside solver's points. A check that
  /// uses only this and `solution` holds for any solver. Throws ComputeError if the solve fails.
  Field solve(const Problem& problem, int n, int m);
  /// Node (i, j) of a field's grid, in the solve at this eps and N.
  [[nodiscard]] Location locate(const Grid& grid, double eps, int n, int i, int j) const;
  /// All that an outside solver left.
  const outside::Answer& answer(const Problem& problem, int n,
                                const std::vector<Point>& extra = {});
  /// From now on, progress is the share of this many outside solves, and not of one study.
  void count_solves(int expected);

  /// Throws InputError, before any long solve, for bad data or a size that cannot fit.
  void require_feasible(const std::vector<double>& eps, const std::vector<int>& sizes);
  /// Runs an outside solver for all of these side by side, the coarsest first. It keeps the
  /// answers.
  void solve_ahead(const std::vector<double>& eps, const std::vector<int>& sizes,
                   const std::function<void(int)>& after_each);
  /// Whether multigrid applies at this eps. Without it, fine grids take minutes.
  bool has_signs(double eps);
  /// Waits until that many solves of this size fit beside those of the other threads.
  [[nodiscard]] MemoryBudget::Share reserve(double eps, int n, int m, double solves = 1);

  /// Why the default solver was replaced in some solve so far; empty if it never was.
  std::string solver_notice();

  /// The least eps that both the case and the method's claims allow.
  double least_eps();
  /// Those of `values` that are not below it, or else that eps.
  std::vector<double> allowed(std::vector<double> values);
  /// The eps of each fraction, from the largest down. Where the limit cuts them off, it is
  /// included.
  std::vector<double> swept(const std::vector<double>& fractions);

  CaseProfile profile;
  /// Convergence is judged on sizes up to `finest`, which may be doubled `spare_refinements`
  /// times while the verdict is negative.
  int finest;
  int spare_refinements = 2;
  std::size_t largest_kept = std::size_t{513} * 512;
  Progress progress = [](double /*fraction*/) {};

 private:
  SolverOptions likely_solver(double eps);
  std::pair<Solution, double> timed_solution(double eps, int n, int m, int threads);

  Pipeline pipeline_;
  Options options_;
  MemoryBudget memory_;
  std::function<void()> after_outside_solve_ = [] {};
  std::mutex notes_mutex_;
  std::string notice_;
  std::map<std::tuple<double, int, int>, double> seconds_;
  OnceCache<double, bool> signs_;
  OnceCache<std::tuple<double, int, int>, std::shared_ptr<const Solution>> solutions_;
};

}  // namespace annulus::verify
