// Each stage apart, in this process, on table1.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "annulus/certify.hpp"
#include "numbers/numeric.hpp"
#include "resources/stopwatch.hpp"
#include "runs/reference_workload.hpp"
#include "study/double_mesh.hpp"
#include "suite.hpp"
#include "system/residual.hpp"
#include "system/sparse.hpp"
#include "text/names.hpp"

namespace annulus::benchmarks {
namespace {

using benchmark::DoNotOptimize;
using benchmark::State;

struct StageInput {
  Suite& suite;
  Problem problem;
  int n;
  Method method{};

  [[nodiscard]] Grid grid() const { return make_grid(problem, method.mesh, n, n); }
  [[nodiscard]] System system() const { return assemble(problem, grid(), method.stencil); }
};

void mesh(State& state, StageInput& input) {
  while (state.KeepRunning()) DoNotOptimize(input.grid());
}

void assemble_formulas(State& state, StageInput& input) {
  const Grid grid = input.grid();
  while (state.KeepRunning()) DoNotOptimize(assemble(input.problem, grid, input.method.stencil));
}

void assemble_callables(State& state, StageInput& input) {
  input.problem.a = [](double x, double y) { return 1 + x * x * y * y / 64; };
  input.problem.f = [](double x, double y) {
    const double q =
        std::max({4 * (std::abs(y) - 1.2) * (3.8 - std::abs(y)) / 9, 0.64 - y * y, 0.0});
    return (1 + x * x) * q * q;
  };
  assemble_formulas(state, input);
}

void export_to_eigen(State& state, StageInput& input) {
  const System system = input.system();
  while (state.KeepRunning()) DoNotOptimize(to_sparse(system, RowScale::none));
}

void set_up(State& state, StageInput& input) {
  const System system = input.system();
  while (state.KeepRunning()) DoNotOptimize(Solver(system, {}));
}

void solve_only(State& state, StageInput& input) {
  const System system = input.system();
  Solver solver(system, {});
  Solution solution;
  while (state.KeepRunning()) solution = solver.solve(system.rhs);
  const double error = certify(solver, system.rhs, solution.field).bound / solution.field.max_abs();
  state.counters["cycles"] = solution.iterations;
  state.counters["error"] = error;
  if (solution.converged && error <= accuracy) return;
  input.suite.has_failed = true;
  state.SkipWithError("the solve is wrong");
}

void difference(State& state, StageInput& input) {
  const verify::Pipeline pipeline;
  const Field fine = pipeline.solved(input.system(), input.problem.eps).field;
  const Field coarse =
      pipeline.solved(pipeline.system(input.problem, input.n / 2, input.n / 2), input.problem.eps)
          .field;
  while (state.KeepRunning()) {
    DoNotOptimize(verify::largest_difference(pipeline, coarse, fine));
    DoNotOptimize(verify::largest_difference(pipeline, fine, coarse));
  }
}

/// The limit: reads the system and U, and writes the residual, once.
void residual_pass(State& state, StageInput& input) {
  const System system = input.system();
  const Field u = solve(system).field;
  Array<double> residual(u.values.size(), 0.0);
  double& best = input.suite.pass_seconds.try_emplace(input.n, infinity).first->second;
  Stopwatch watch;
  while (state.KeepRunning()) {
    watch.lap();
    for (int j = 0; j < input.n; ++j) {
      scaled_residual_line(system, system.rhs, u.values, j,
                           std::span(residual).subspan(u.grid.index(0, j)));
    }
    benchmark::ClobberMemory();
    best = std::min(best, watch.lap());
  }
}

void both_tables(State& state, Suite& suite) {
  Stopwatch watch;
  while (state.KeepRunning()) {
    watch.lap();
    for (const char* name : {"table1", "table2"}) {
      verify::Harness harness(verify::load_case(name), {}, {.threads = 2});
      harness.largest_kept = 0;
      DoNotOptimize(double_mesh_study(harness, verify::paper_eps(),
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

  for (const auto& [name, stage] :
       std::vector<std::pair<const char*, void (*)(State&, StageInput&)>>{
           {"mesh", mesh},
           {"assemble_callables", assemble_callables},
           {"assemble_formulas", assemble_formulas},
           {"export_to_eigen", export_to_eigen},
           {"set_up", set_up},
           {"solve", solve_only},
           {"difference", difference},
           {"residual_pass", residual_pass}}) {
    for (const double eps : suite.eps()) {
      const auto run = [&suite, stage, eps](State& state) {
        StageInput input{suite, verify::load_case("table1").problem(eps),
                         static_cast<int>(state.range(0))};
        stage(state, input);
        state.SetComplexityN(static_cast<std::int64_t>(unknowns(input.n)));
        state.counters["unknowns/s"] = {unknowns(input.n),
                                        benchmark::Counter::kIsIterationInvariantRate};
      };
      auto* const family = benchmark::RegisterBenchmark(
          fmt::format("stage/{}/eps={}", name, eps_text(eps)).c_str(), run);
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
