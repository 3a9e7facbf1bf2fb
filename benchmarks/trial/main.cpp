// annulus_trial SOLVER CASE EPS N THREADS TOLERANCE: solves once, and prints the figures as JSON.
// A process of its own pays for its page faults, has a peak memory, and cannot take the others
// down.
#include <optional>
#include <span>

#include "annulus/certify.hpp"
#include "annulus/verify/verify.hpp"
#include "documents/exit_status.hpp"
#include "documents/terminal.hpp"
#include "json/json.hpp"
#include "numbers/numeric.hpp"
#include "resources/memory.hpp"
#include "resources/stopwatch.hpp"
#include "text/names.hpp"
#include "trial/timed_solvers.hpp"

#ifdef ANNULUS_HAS_HYPRE
#include "hypre/ranks.hpp"
#endif

namespace annulus::benchmarks {
namespace {

Json run_trial(std::span<char*> arguments) {
  if (arguments.size() != 7)
    throw InputError("usage: annulus_trial SOLVER CASE EPS N THREADS TOLERANCE");
  const TimedSolver solver = find_named("solver", arguments[1], timed_solvers());
  const Problem problem = verify::load_case(arguments[2]).problem(std::stod(arguments[3]));
  const int n = std::stoi(arguments[4]);
  const SolverOptions options{"", std::stod(arguments[6]), std::stoi(arguments[5])};
#ifdef ANNULUS_HAS_HYPRE
  std::optional<distributed::Ranks> ranks;
  if (solver.name.starts_with("hypre")) ranks.emplace();
#endif
  const Method method;
  Stopwatch watch;
  const System system =
      assemble(problem, make_grid(problem, method.mesh, n, n), method.stencil, options.threads);
  const double assembly = watch.lap();
  const Solution solution = solver.solve(system, options);
  const double seconds = watch.lap();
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
