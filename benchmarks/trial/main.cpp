// annulus_trial SOLVER CASE EPS N THREADS TOLERANCE [METHOD]: solves once, with METHOD's stencil,
// and prints the figures as JSON. A process of its own pays for its page faults, has a peak memory,
// and cannot take the others down. The SOLVERs `residual-pass` and `both-tables` time those
// instead.
#include <array>
#include <optional>
#include <span>

#include "annulus/certify.hpp"
#include "annulus/verify/verify.hpp"
#include "documents/exit_status.hpp"
#include "documents/terminal.hpp"
#include "json/json.hpp"
#include "numbers/median.hpp"
#include "numbers/numeric.hpp"
#include "resources/memory.hpp"
#include "resources/stopwatch.hpp"
#include "stages/stage_work.hpp"
#include "text/names.hpp"
#include "trial/timed_solvers.hpp"

#ifdef ANNULUS_HAS_HYPRE
#include "hypre/ranks.hpp"
#endif

namespace annulus::benchmarks {
namespace {

/// For work that throws if it goes wrong.
Json figures_of(double seconds) {
  return {{"assembly", 0},
          {"seconds", seconds},
          {"peak_bytes", peak_memory()},
          {"iterations", 0},
          {"error", 0}};
}

/// A pass is too short to time once.
double seconds_of_pass(const Problem& problem, int n) {
  const Work pass = residual_pass(problem, n);
  std::array<double, 15> laps{};
  Stopwatch watch;
  for (double& lap : laps) {
    pass.run();
    lap = watch.lap();
  }
  return median_of(laps);
}

Json run_trial(std::span<char*> arguments) {
  if (arguments.size() != 7 && arguments.size() != 8)
    throw InputError("usage: annulus_trial SOLVER CASE EPS N THREADS TOLERANCE [METHOD]");
  const Problem problem = verify::load_case(arguments[2]).problem(std::stod(arguments[3]));
  const int n = std::stoi(arguments[4]);
  const SolverOptions options{"", std::stod(arguments[6]), std::stoi(arguments[5])};
  const std::string name = arguments[1];
  if (name == "residual-pass") return figures_of(seconds_of_pass(problem, n));
  Stopwatch watch;
  if (name == "both-tables") {
    both_tables(n, options.threads);
    return figures_of(watch.lap());
  }
  const TimedSolver solver = find_named("solver", name, timed_solvers());
#ifdef ANNULUS_HAS_HYPRE
  std::optional<distributed::Ranks> ranks;
  if (solver.name.starts_with("hypre")) ranks.emplace();
#endif
  Method method;
  if (arguments.size() == 8) method.stencil = verify::load_method(arguments[7]).stencil;
  watch.lap();
  const System system =
      assemble(problem, make_grid(problem, method.mesh, n, n), method.stencil, options.threads);
  const double assembly = watch.lap();
  const auto [solution, seconds] = solver.solve(system, options);
  const double peak = peak_memory();

  Solver judge(system, {});
  const double bound = certify(judge, system.rhs, solution.field).bound;
  return {{"assembly", assembly},
          {"seconds", seconds},
          {"peak_bytes", peak},
          {"iterations", solution.iterations},
          {"error", solution.converged ? bound / solution.field.max_abs() : infinity}};
}

}  // namespace
}  // namespace annulus::benchmarks

int main(int argc, char** argv) {
  using namespace annulus::verify::reporting;
  try {
    print(annulus::json_text(annulus::benchmarks::run_trial({argv, argv + argc})));
    return exit_ok;
  } catch (const std::exception& error) {
    print_message(error.what());
    return failure_from(error).status;
  }
}
