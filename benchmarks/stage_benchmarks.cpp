// Each stage apart, in this process, on table1.
#include <fmt/format.h>

#include <algorithm>

#include "numbers/numeric.hpp"
#include "resources/stopwatch.hpp"
#include "runs/reference_workload.hpp"
#include "study/double_mesh.hpp"
#include "suite.hpp"
#include "text/names.hpp"

namespace annulus::benchmarks {
namespace {

using benchmark::State;

void run_stage(State& state, Suite& suite, const Stage& stage, double eps) {
  const int n = static_cast<int>(state.range(0));
  const Work work = stage.prepare(verify::load_case("table1").problem(eps), n);
  double best = infinity;
  Stopwatch watch;
  while (state.KeepRunning()) {
    watch.lap();
    work.run();
    best = std::min(best, watch.lap());
  }
  if (stage.is_yardstick) {
    double& kept = suite.pass_seconds.try_emplace(n, infinity).first->second;
    kept = std::min(kept, best);
  }
  state.SetComplexityN(static_cast<std::int64_t>(unknowns(n)));
  state.counters["unknowns/s"] = {unknowns(n), benchmark::Counter::kIsIterationInvariantRate};
  if (!work.inspect) return;
  try {
    for (const auto& [name, value] : work.inspect()) state.counters[name] = value;
  } catch (const ComputeError& error) {
    suite.has_failed = true;
    state.SkipWithError(error.what());
  }
}

void both_tables(State& state, Suite& suite) {
  Stopwatch watch;
  while (state.KeepRunning()) {
    watch.lap();
    for (const char* name : {"table1", "table2"}) {
      verify::Harness harness(verify::load_case(name), {}, {.threads = 2});
      harness.largest_kept = 0;
      benchmark::DoNotOptimize(double_mesh_study(harness, verify::paper_eps(),
                                                 verify::doublings(8, suite.comparison_size())));
    }
    suite.tables_seconds = watch.lap();
  }
}

}  // namespace

void register_stages(Suite& suite) {
  benchmark::RegisterBenchmark(
      "reference_workload",
      [](State& state) {
        while (state.KeepRunning())
          state.SetIterationTime(verify::regression::time_reference_workload());
      })
      ->UseManualTime()
      ->Iterations(suite.pick(1, 5, 5))
      ->Unit(benchmark::kMillisecond);

  for (const Stage& stage : stages()) {
    for (const double eps : suite.eps()) {
      const auto run = [&suite, &stage, eps](State& state) { run_stage(state, suite, stage, eps); };
      auto* const family = benchmark::RegisterBenchmark(
          fmt::format("stage/{}/eps={}", stage.name, eps_text(eps)).c_str(), run);
      family->ArgName("N")->RangeMultiplier(2)->Range(suite.pick(16, 32, 32),
                                                      suite.pick(16, 1024, 2048));
      family->Unit(benchmark::kMillisecond)->Complexity();
      if (suite.extent == Extent::tiny) family->Iterations(1);
    }
  }
  benchmark::RegisterBenchmark(
      fmt::format("both_tables/largest_N:{}", 2 * suite.comparison_size()).c_str(),
      [&suite](State& state) { both_tables(state, suite); })
      ->Iterations(1)
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace annulus::benchmarks
