#pragma once

#include <functional>
#include <memory>
#include <tuple>
#include <vector>

#include "annulus/verify/check.hpp"
#include "study/pipeline.hpp"
#include "threads/once_cache.hpp"

namespace annulus::verify {

/// Told the fraction of some work that is done. It may be called from any thread.
using Progress = std::function<void(double)>;

/// One case under one method. Threads share it, and it shares its solves among them.
class Harness final : public Experiment {
 public:
  Harness(Case subject, Pipeline pipeline, Options options);

  [[nodiscard]] const Case& subject() const override { return subject_; }
  [[nodiscard]] const Method& method() const override { return pipeline_.method; }
  [[nodiscard]] Depth depth() const override { return options_.depth; }
  [[nodiscard]] const Pipeline& pipeline() const { return pipeline_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] bool is_quick() const { return options_.depth == Depth::quick; }

  const Problem& problem(double eps) override;
  /// The least a.
  double alpha(double eps);
  [[nodiscard]] System system(double eps, int n, int m) override;
  std::shared_ptr<const Solution> solution(double eps, int n, int m) override {
    return solution(eps, n, m, 1);
  }
  /// Solutions up to `largest_kept` nodes are kept.
  std::shared_ptr<const Solution> solution(double eps, int n, int m, int threads);

  /// How many of a study's rows can be solved at a time. Throws InputError, before any long solve,
  /// for bad data or a size that cannot fit.
  int plan_study(const std::vector<double>& eps, const std::vector<int>& sizes);

  /// Why the default solver was replaced in some solve so far; empty if it never was.
  std::string solver_notice();

  /// Those of `values` for which the case is defined, or else its smallest eps.
  [[nodiscard]] std::vector<double> allowed(std::vector<double> values) const;

  /// Convergence is judged on sizes up to `finest`, which may be doubled `spare_refinements`
  /// times while the verdict is negative.
  int finest;
  int spare_refinements = 2;
  std::size_t largest_kept = std::size_t{513} * 512;
  Progress progress = [](double /*fraction*/) {};

 private:
  Case subject_;
  Pipeline pipeline_;
  Options options_;
  std::mutex notice_mutex_;
  std::string notice_;
  OnceCache<double, Problem> problems_;
  OnceCache<double, double> alphas_;
  OnceCache<std::tuple<double, int, int>, std::shared_ptr<const Solution>> solutions_;
};

}  // namespace annulus::verify
