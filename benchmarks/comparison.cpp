#include <fmt/format.h>

#include <algorithm>

#include "documents/document.hpp"
#include "numbers/numeric.hpp"
#include "pictures/plot.hpp"
#include "suite.hpp"
#include "text/names.hpp"

namespace annulus::benchmarks {
namespace {

using verify::analysis::Table;

/// NaN where the trial failed or did not run.
Figures figures_of(const Suite& suite, const Trial& trial) {
  const Figures none{not_a_number, not_a_number, not_a_number};
  return suite.trials.contains(trial) ? suite.trials.at(trial).value_or(none) : none;
}

std::vector<Trial> trials_of(const Suite& suite, const std::string& solver, int n,
                             int threads = 1) {
  std::vector<Trial> trials;
  for (const char* subject : {"table1", "table2"}) {
    for (const double eps : suite.eps()) trials.push_back({solver, subject, eps, n, threads});
  }
  return trials;
}

Table side_by_side(const Suite& suite) {
  Table table{"Seconds for set-up plus solve, to a proved error of 1e-9 of the largest value",
              {"solver", "N"}};
  for (const Trial& t : trials_of(suite, "", 0))
    table.header.push_back(t.subject + ", " + eps_text(t.eps));
  for (const auto& [trial, unused] : suite.trials) {
    if (trial.subject != "table2" || trial.eps != suite.eps().front())
      continue;  // one for each row
    std::vector<std::string> row{trial.solver + (trial.threads == 1 ? "" : ", two threads"),
                                 std::to_string(trial.n)};
    for (const Trial& cell : trials_of(suite, trial.solver, trial.n, trial.threads)) {
      const double seconds = figures_of(suite, cell).seconds;
      const char* const absence = suite.trials.contains(cell) ? "failed" : "not run";
      row.push_back(std::isnan(seconds) ? absence : fmt::format("{:.3g}", seconds));
    }
    table.rows.push_back(row);
  }
  return table;
}

Table targets(const Suite& suite) {
  const int n = suite.comparison_size();
  Table table{fmt::format("Targets, for the worst case and eps at N = {}{}", n,
                          n == 1024 ? "" : " (they are set for N = 1024: use --full)"),
              {"measure", "value", "target", "verdict"}};
  const auto add = [&](const char* name, double value, double target, bool is_minimum) {
    const bool is_met = is_minimum ? value >= target : value <= target;
    const char* const verdict = is_met ? "met" : "missed";
    table.rows.push_back({name, std::isnan(value) ? "" : fmt::format("{:.3g}", value),
                          fmt::format("{} {}", is_minimum ? "at least" : "at most", target),
                          std::isnan(value) ? "not measured" : verdict});
  };
  const auto add_worst = [&](const char* name, double target, bool is_minimum,
                             const auto& measure) {
    const double sign = is_minimum ? -1 : 1;
    double worst = -infinity;
    for (const Trial& trial : trials_of(suite, "multigrid", n))
      worst = worse(worst, sign * measure(trial, figures_of(suite, trial)));
    add(name, sign * worst, target, is_minimum);
  };
  const auto seconds_of = [&](const char* solver, Trial trial, int threads = 1) {
    trial.solver = solver;
    trial.threads = threads;
    return figures_of(suite, trial).seconds;
  };
  add_worst("times faster than UMFPACK", 100, true,
            [&](const Trial& t, const Figures& f) { return seconds_of("umfpack", t) / f.seconds; });
  add_worst("times faster than the best of hypre", 5, true, [&](const Trial& t, const Figures& f) {
    double best = not_a_number;
    for (const char* peer : {"hypre-smg", "hypre-pfmg", "hypre-boomeramg"})
      best = std::fmin(best, seconds_of(peer, t));
    return best / f.seconds;
  });
  const double pass = suite.pass_seconds.contains(n) ? suite.pass_seconds.at(n) : not_a_number;
  add_worst("residual passes", 50, false,
            [&](const Trial& /*t*/, const Figures& f) { return f.seconds / pass; });
  add_worst("both tables on two cores, in UMFPACK solves", 2, false,
            [&](const Trial& t, const Figures& /*f*/) {
              return suite.tables_seconds.value_or(not_a_number) / seconds_of("umfpack", t);
            });
  const auto at_size = [&](int size) {
    return figures_of(suite, {"multigrid", "table1", 0x1p-6, size});
  };
  add("peak bytes an unknown at N = 2048", at_size(2048).bytes_per_unknown, 100, false);
  add_worst("assembly from formulas over the solve", 1, false,
            [](const Trial& /*t*/, const Figures& f) { return f.assembly_seconds / f.seconds; });
  add_worst("speed-up on two threads", 1.6, true, [&](const Trial& t, const Figures& f) {
    return f.seconds / seconds_of("multigrid", t, 2);
  });
  std::vector<double> costs;
  for (const int size : {512, 1024, 2048, 4096})
    costs.push_back(at_size(size).seconds / unknowns(size));
  add("spread of the time an unknown, N = 512 to 4096", max_abs(costs) / std::ranges::min(costs),
      1.5, false);
  return table;
}

}  // namespace

std::string comparison(const Suite& suite) {
  verify::reporting::Document document(verify::reporting::Format::markdown);
  document.table(side_by_side(suite));
  document.table(targets(suite));
  return document.str();
}

std::string cost_plot(const Suite& suite) {
  std::vector<verify::reporting::Curve> curves;
  for (const auto& [trial, figures] : suite.trials) {
    if (!figures || trial.subject != "table1" || trial.eps != 0x1p-6 || trial.threads != 1)
      continue;
    if (curves.empty() || curves.back().name != trial.solver) curves.push_back({trial.solver, {}});
    curves.back().points.emplace_back(trial.n, figures->seconds);
  }
  curves.push_back(
      {"one residual pass", {suite.pass_seconds.begin(), suite.pass_seconds.end()}, true});
  return verify::reporting::plot_picture(
      "Seconds for set-up plus solve: table1, ε = 2^-6, one thread", {{"N = M", curves}});
}

}  // namespace annulus::benchmarks
