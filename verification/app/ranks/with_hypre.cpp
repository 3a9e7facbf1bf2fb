// `annulus solve --solver hypre`, in a build that has hypre and MPI.
#include <algorithm>
#include <functional>

#include "commands/commands.hpp"
#include "documents/terminal.hpp"
#include "hypre/solve_on_ranks.hpp"
#include "resources/memory.hpp"
#include "resources/stopwatch.hpp"

namespace annulus::verify::app {
namespace {

/// Runs a step that does not communicate. If it throws anywhere, the first such rank prints the
/// message, and all get its exit status. Otherwise they get 0.
int agree_on(const distributed::Ranks& ranks, const std::function<void()>& step) {
  reporting::Failure failure{reporting::exit_ok, ""};
  try {
    step();
  } catch (const std::exception& error) {
    failure = reporting::failure_from(error);
  }
  const std::vector<double> statuses = ranks.gather(failure.status);
  const auto first =
      std::ranges::find_if(statuses, [](double status) { return status != reporting::exit_ok; });
  if (first == statuses.end()) return reporting::exit_ok;
  if (first - statuses.begin() == ranks.rank()) reporting::print_message(failure.message);
  return static_cast<int>(*first);
}

}  // namespace

int SolveCommand::run_on_ranks() const {
  const distributed::Ranks ranks;
  SolveRequest task{};
  SolveReport& report = task.report;
  distributed::SectorSystem part;
  Stopwatch watch;
  const int status = agree_on(ranks, [&] {
    if (certify || extrapolate || !(output + rhs_output + line + wall).empty())
      throw InputError(
          "--certify, --extrapolate, --line, --wall, -o and --rhs need the whole field, which no "
          "rank holds with hypre");
    task = request();
    watch.lap();
    part = assemble_sector(ranks, task.problem, task.method, report.n, report.m);
  });
  if (status != reporting::exit_ok) return status;
  report.assemble_seconds = watch.lap();

  const Solution solution = solve_on_ranks(ranks, part, task.method.solver);
  report.solve_seconds = watch.lap();
  report.solver = solution.solver;
  report.message = solution.message;
  report.converged = solution.converged;
  report.iterations = solution.iterations;
  report.min = -ranks.largest(-solution.field.min());
  report.max = ranks.largest(solution.field.max());
  for (const Point& point : report.points)
    report.values.push_back(value_on_ranks(ranks, part, solution.field, point));
  report.flux = {flux_on_ranks(ranks, solution.field, Wall::inner),
                 flux_on_ranks(ranks, solution.field, Wall::outer)};
  report.peak_bytes = ranks.gather(peak_memory());
  if (ranks.rank() == 0) return report.print_as(format);
  return report.succeeded() ? reporting::exit_ok : reporting::exit_could_not_compute;
}

}  // namespace annulus::verify::app
