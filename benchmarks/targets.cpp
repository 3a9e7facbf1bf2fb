#include "targets.hpp"

#include <algorithm>
#include <cmath>

#include "numbers/numeric.hpp"

namespace annulus::benchmarks {
namespace {

constexpr int target_size = 1024;

/// Gives medians, and notes whether a trial was asked for that the run did not have.
class Medians {
 public:
  explicit Medians(const Records& records) : records_(records) {}

  double operator()(const Trial& trial, double Figures::* figure = &Figures::seconds) {
    if (records_.contains(trial)) return records_.at(trial).median(figure);
    is_complete = false;
    return not_a_number;
  }
  double operator()(Trial trial, const char* solver, int threads = 1) {
    trial.solver = solver;
    trial.threads = threads;
    return (*this)(trial);
  }

  bool is_complete = true;

 private:
  const Records& records_;
};

double best_of_hypre(Medians& median, const Trial& trial) {
  double best = not_a_number;
  for (const char* peer : {"hypre-smg", "hypre-pfmg", "hypre-boomeramg"})
    best = std::fmin(best, median(trial, peer));
  return best;
}

double spread_of_cost(Medians& median) {
  std::vector<double> costs;
  for (const int n : {512, 1024, 2048, 4096})
    costs.push_back(median(growing("multigrid", n)) / unknowns(n));
  return max_abs(costs) / std::ranges::min(costs);
}

}  // namespace

std::vector<Target> judged_targets(const Suite& suite) {
  constexpr bool at_least = true;
  constexpr bool at_most = false;
  std::vector<Target> targets;
  Medians median(suite.records);
  const auto add = [&](const char* name, bool is_minimum, double limit,
                       const std::vector<Trial>& trials, const auto& measure) {
    const double sign = is_minimum ? -1 : 1;
    double worst = -infinity;
    median.is_complete = !trials.empty();
    for (const Trial& trial : trials) worst = worse(worst, sign * measure(trial));
    if (median.is_complete) targets.push_back({name, sign * worst, limit, is_minimum});
  };
  const std::vector<Trial> tables = suite.table_trials("multigrid", target_size);
  std::vector<Trial> with_stencils;
  for (const auto& [trial, record] : suite.records) {
    if (!trial.stencil.empty() && trial.n == target_size) with_stencils.push_back(trial);
  }
  const auto assembly_share = [&](const Trial& t) {
    return median(t, &Figures::assembly_seconds) / median(t);
  };

  add("times faster than UMFPACK", at_least, 100, tables,
      [&](const Trial& t) { return median(t, "umfpack") / median(t); });
  add("times faster than the best of hypre", at_least, 10, tables,
      [&](const Trial& t) { return best_of_hypre(median, t) / median(t); });
  add("residual passes", at_most, 40, tables,
      [&](const Trial& t) { return median(t) / median(growing("residual-pass", t.n)); });
  add("both tables on two cores, in UMFPACK solves", at_most, 1.2, tables,
      [&](const Trial& t) { return median(suite.both_tables_trial()) / median(t, "umfpack"); });
  add("speed-up on two threads", at_least, 1.6, tables,
      [&](const Trial& t) { return median(t) / median(t, "multigrid", 2); });
  add("peak bytes an unknown at N = 2048", at_most, 85, {growing("multigrid", 2048)},
      [&](const Trial& t) { return median(t, &Figures::bytes_per_unknown); });
  // Each of two threads holds that solve, and a third of it for the smaller sizes.
  add("peak memory of both tables, in solves at N = 2048", at_most, 3, {growing("multigrid", 2048)},
      [&](const Trial& t) {
        const Trial both = suite.both_tables_trial();
        return median(both, &Figures::bytes_per_unknown) * unknowns(both.n) /
               (median(t, &Figures::bytes_per_unknown) * unknowns(t.n));
      });
  add("assembly from formulas, over the solve", at_most, 1, tables, assembly_share);
  add("assembly with a method file's stencil, over the solve", at_most, 1.5, with_stencils,
      assembly_share);
  add("spread of the time an unknown, N = 512 to 4096", at_most, 1.5, {growing("multigrid", 512)},
      [&](const Trial& /*t*/) { return spread_of_cost(median); });
  return targets;
}

}  // namespace annulus::benchmarks
