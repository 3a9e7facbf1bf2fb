// Set-up plus solve, by each solver, in a fresh process.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "json/json.hpp"
#include "numbers/numeric.hpp"
#include "stages/command_output.hpp"
#include "suite.hpp"
#include "text/names.hpp"
#include "text/shell_word.hpp"

namespace annulus::benchmarks {
namespace {

struct ComparedSolver {
  const char* name;
  bool is_ours;
  /// An iterative peer stops on its residual, which says little about its error. It gets the
  /// loosest of these tolerances that reaches the accuracy; the failed attempts are not counted.
  std::vector<double> tolerances{accuracy};
  int repetitions = 1;
};

std::vector<ComparedSolver> compared_solvers(const Suite& suite) {
  const std::vector<double> ladder{1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13};
  std::vector<ComparedSolver> all{{"multigrid", true, {suite.our_tolerance}, suite.pick(1, 9, 9)},
                                  {"plain-multigrid", true},
                                  {"bicgstab", true},
                                  {"gmres", true},
                                  {"umfpack", false},
                                  {"eigen-bicgstab", false, ladder},
                                  {"eigen-gmres", false, ladder}};
#ifdef ANNULUS_HAS_HYPRE
  for (const char* name : {"hypre-smg", "hypre-pfmg", "hypre-boomeramg"})
    all.push_back({name, false, ladder});
#endif
  return all;
}

/// Null if the process failed, or ran out of time.
Json run_in_fresh_process(const Trial& trial, double tolerance) {
  const std::string command = fmt::format(
      "OMPI_MCA_pml=ob1 OMPI_MCA_btl=self timeout 300 {} "
      "{} {} {} {} {} {}",
      shell_word(ANNULUS_TRIAL), trial.solver, trial.subject, trial.eps, trial.n, trial.threads,
      tolerance);
  const Json figures = Json::parse(command_output(command).value_or(""), nullptr, false);
  return figures.is_object() ? figures : Json();
}

double error_of(const Json& figures) {
  return figures.is_null() ? not_a_number : number_from(figures["error"]);
}

Json first_accurate(const Trial& trial, const ComparedSolver& solver) {
  Json figures;
  for (std::size_t k = 0; k < solver.tolerances.size(); ++k) {
    figures = run_in_fresh_process(trial, solver.tolerances[k]);
    const double error = error_of(figures);
    if (error <= accuracy || !(error < 1e-3)) break;  // done, or getting nowhere
    if (error > 100 * accuracy && k + 2 < solver.tolerances.size())
      ++k;  // the next rung would not do either
  }
  return figures;
}

void run_trial(benchmark::State& state, Suite& suite, const Trial& trial,
               const ComparedSolver& solver) {
  std::optional<Figures>& best = suite.trials[trial];
  while (state.KeepRunning()) {
    const Json figures = first_accurate(trial, solver);
    if (!(error_of(figures) <= accuracy)) {
      best.reset();
      suite.has_failed |= solver.is_ours;
      return state.SkipWithError(fmt::format("{}failed, with an error of {:.1e}",
                                             solver.is_ours ? "" : "skipped: the peer ",
                                             error_of(figures))
                                     .c_str());
    }
    const Figures now{figures["seconds"], figures["assembly"],
                      number_from(figures["peak_bytes"]) / unknowns(trial.n)};
    const Figures before = best.value_or(now);
    best = {std::min(before.seconds, now.seconds),
            std::min(before.assembly_seconds, now.assembly_seconds), now.bytes_per_unknown};
    state.SetIterationTime(now.seconds);
    state.counters["cycles"] = figures["iterations"].get<double>();
    state.counters["error"] = error_of(figures);
    state.counters["bytes/unknown"] = now.bytes_per_unknown;
    state.counters["unknowns/s"] = unknowns(trial.n) / best->seconds;
  }
}

void add_trial(Suite& suite, const Trial& trial, const ComparedSolver& solver) {
  const std::string name =
      fmt::format("solver/{}/{}/eps={}/N:{}{}", trial.solver, trial.subject, eps_text(trial.eps),
                  trial.n, trial.threads == 1 ? "" : "/two_threads");
  benchmark::RegisterBenchmark(
      name.c_str(),
      [&suite, trial, solver](benchmark::State& state) { run_trial(state, suite, trial, solver); })
      ->UseManualTime()
      ->Iterations(solver.repetitions)
      ->Unit(benchmark::kMillisecond);
}

}  // namespace

void register_solvers(Suite& suite) {
  const int size = suite.comparison_size();
  for (const ComparedSolver& solver : compared_solvers(suite)) {
    const std::string name = solver.name;
    const bool is_default = name == "multigrid";
    // Our Krylov solvers are Eigen's, refined. Those take minutes at N = 1024, and never win.
    const bool is_krylov = name.ends_with("bicgstab") || name.ends_with("gmres");
    const int largest = is_krylov ? std::min(size, solver.is_ours ? 256 : 512) : size;
    for (int n = std::min(32, size); n <= (is_default ? suite.pick(16, 2048, 4096) : largest);
         n *= 2) {
      if (n != largest) add_trial(suite, {name, "table1", 0x1p-6, n}, solver);
    }
    for (const char* subject : {"table1", "table2"}) {
      for (const double eps : suite.eps()) {
        add_trial(suite, {name, subject, eps, largest}, solver);
        if (is_default) add_trial(suite, {name, subject, eps, largest, 2}, solver);
      }
    }
  }
}

}  // namespace annulus::benchmarks
