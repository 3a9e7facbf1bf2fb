// Which trials a run has, and their rows in Google Benchmark's output.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <regex>
#include <utility>

#include "documents/terminal.hpp"
#include "suite.hpp"
#include "text/names.hpp"

namespace annulus::benchmarks {
namespace {

struct ComparedSolver {
  std::string name;
  bool is_ours;
  std::optional<double> tolerance = accuracy;
  int processes = 5;
};

std::vector<ComparedSolver> other_solvers() {
  std::vector<ComparedSolver> all{{"plain-multigrid", true},
                                  {"bicgstab", true},
                                  {"gmres", true},
                                  {"umfpack", false, accuracy, 3},
                                  {"eigen-bicgstab", false, std::nullopt},
                                  {"eigen-gmres", false, std::nullopt}};
#ifdef ANNULUS_HAS_HYPRE
  for (const char* name : {"hypre-smg", "hypre-pfmg", "hypre-boomeramg"})
    all.push_back({name, false, std::nullopt});
#endif
  return all;
}

/// Google Benchmark's own rule. All trials run at once, so the selection is needed beforehand.
bool is_selected(const std::string& name) {
  const std::string filter = benchmark::GetBenchmarkFilter();
  if (filter.empty() || filter == "all") return true;
  const bool is_negative = filter.starts_with('-');
  return std::regex_search(name, std::regex(filter.substr(is_negative ? 1 : 0),
                                            std::regex::extended)) != is_negative;
}

void report(benchmark::State& state, Suite& suite, const Trial& trial, const std::string& name,
            bool is_ours) {
  if (!std::exchange(suite.has_run_trials, true)) {
    verify::reporting::ProgressBar bar("solvers");
    run_turn_about(suite.records, accuracy, run_in_fresh_process,
                   [&](double fraction) { bar.show(fraction); });
  }
  const Record& record = suite.records.at(trial);
  if (record.samples.empty()) {
    if (is_ours) suite.failures.push_back(name + " " + record.failure);
    return state.SkipWithError(((is_ours ? "" : "skipped: the peer ") + record.failure).c_str());
  }
  while (state.KeepRunning()) state.SetIterationTime(record.median());
  state.counters["processes"] = record.processes;
  state.counters["spread"] = record.spread();
  state.counters["tolerance"] = record.tolerance.value_or(0);
  state.counters["cycles"] = record.samples.front().iterations;
  state.counters["error"] = record.median(&Figures::error);
  state.counters["bytes/unknown"] = record.median(&Figures::bytes_per_unknown);
  state.counters["unknowns/s"] = unknowns(trial.n) / record.median();
}

void add_trial(Suite& suite, const Trial& trial, const ComparedSolver& solver) {
  const std::string name =
      fmt::format("solver/{}/{}/eps={}/N:{}{}{}", trial.solver, trial.subject, eps_text(trial.eps),
                  trial.n, trial.threads == 1 ? "" : "/two_threads",
                  trial.stencil.empty() ? "" : "/stencil=" + trial.stencil);
  // It is part of the name under which histories know the row.
  const int iterations = trial.solver == "multigrid" ? suite.pick(1, 9, 9) : 1;
  if (!is_selected(fmt::format("{}/iterations:{}/manual_time", name, iterations))) return;
  const Record record{suite.extent == Extent::tiny ? 1 : solver.processes, solver.tolerance};
  if (!suite.records.try_emplace(trial, record).second) return;
  benchmark::RegisterBenchmark(
      name.c_str(), [&suite, trial, name, is_ours = solver.is_ours](
                        benchmark::State& state) { report(state, suite, trial, name, is_ours); })
      ->UseManualTime()
      ->Iterations(iterations)
      ->Unit(benchmark::kMillisecond);
}

void add_growing(Suite& suite, const ComparedSolver& solver, int largest) {
  for (int n = suite.pick(16, 32, 32); n <= largest; n *= 2)
    add_trial(suite, growing(solver.name, n), solver);
}

void add_compared(Suite& suite, const ComparedSolver& solver, int n, int threads = 1) {
  std::vector<Trial> trials = suite.table_trials(solver.name, n);
  if (solver.name != "plain-multigrid") {  // the twin of the cycle for a flow that does not circle
    for (const double eps : {0x1p-6, 0x1p-20}) trials.push_back({"rotating", eps, n, solver.name});
  }
  for (Trial& trial : trials) {
    trial.threads = threads;
    add_trial(suite, trial, solver);
  }
}

/// Only the targets need these.
void add_stencils_and_tables(Suite& suite, const ComparedSolver& ours) {
  for (const char* stencil :
       {"finite-volume", "hybrid", "power-law", "samarskii", "scharfetter-gummel"}) {
    for (Trial trial : suite.table_trials(ours.name, suite.comparison_size())) {
      trial.stencil = stencil;
      add_trial(suite, trial, ours);
    }
  }
  add_trial(suite, suite.both_tables_trial(), ours);
}

}  // namespace

void register_solvers(Suite& suite) {
  const int size = suite.comparison_size();
  const ComparedSolver ours{"multigrid", true, suite.our_tolerance};
  add_growing(suite, ours, suite.pick(16, 2048, 4096));
  for (const int threads : {1, 2}) add_compared(suite, ours, size, threads);
  add_growing(suite, {"residual-pass", true}, suite.pick(16, 2048, 2048));
  if (suite.extent != Extent::standard) add_stencils_and_tables(suite, ours);
  for (const ComparedSolver& solver : other_solvers()) {
    // Our Krylov solvers are Eigen's, refined. Those take minutes at N = 1024, and never win.
    const bool is_krylov = solver.name.ends_with("bicgstab") || solver.name.ends_with("gmres");
    const int largest = is_krylov ? std::min(size, solver.is_ours ? 256 : 512) : size;
    add_growing(suite, solver, largest);
    add_compared(suite, solver, largest);
  }
}

}  // namespace annulus::benchmarks
