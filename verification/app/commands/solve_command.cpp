#include <fmt/format.h>

#include <filesystem>
#include <optional>

#include "annulus/certify.hpp"
#include "annulus/interpolation.hpp"
#include "annulus/limits.hpp"
#include "annulus/solver.hpp"
#include "annulus/verify/verify.hpp"
#include "commands/commands.hpp"
#include "commands/solve_report.hpp"
#include "data/field_files.hpp"
#include "data/system_files.hpp"
#include "documents/terminal.hpp"
#include "outside/runner.hpp"
#include "pictures/annulus_picture.hpp"
#include "resources/memory.hpp"
#include "resources/stopwatch.hpp"
#include "study/exact_error.hpp"
#include "study/figures.hpp"
#include "text/names.hpp"

namespace annulus::verify::app {
namespace {

struct Solved {
  const System* system;  ///< null for an outside solver
  const Field& field;
  reporting::PictureStyle style;
};

struct FileKind {
  std::string_view name;
  void (*write)(const Solved&, AtomicFile&);
};

FileKind file_kind(const std::filesystem::path& path) {
  return find_named<FileKind>(
      "output extension", lower_case(path.extension().string()),
      {{".csv", [](const Solved& s, AtomicFile& file) { reporting::write_csv(s.field, file); }},
       {".vtk", [](const Solved& s, AtomicFile& file) { reporting::write_vtk(s.field, file); }},
       {".mtx",
        [](const Solved& s, AtomicFile& file) { reporting::write_matrix(*s.system, file); }},
       {".png", [](const Solved& s, AtomicFile& file) {
          file.write(reporting::annulus_picture(s.field, s.style));
        }}});
}

/// Opens the file at once, so that a bad name fails before the solve.
class OutputFile {
 public:
  explicit OutputFile(const SolveCommand& command) : command_(command) {
    if (command.output.empty()) return;
    file_kind(command.output);
    file_.emplace(command.output);
  }

  void write(const SolveRequest& task, const System* system, const Field& field) {
    const SolveReport& report = task.report;
    if (!file_ || !report.succeeded()) return;
    const std::string title =
        fmt::format("{}, ε = {}, N = {}{}", report.subject, eps_text(report.eps), report.n,
                    report.is_outside ? "" : fmt::format(", M = {}", report.m));
    file_kind(command_.output)
        .write({system, field, {title, method_text(task.method), command_.stretch}}, *file_);
    file_->commit();
  }

 private:
  const SolveCommand& command_;
  std::optional<AtomicFile> file_;
};

/// An exact solution that cannot be evaluated does not cost the user the solve.
void add_error(SolveRequest& task, const Field& field) {
  if (!task.exact || !task.report.converged) return;
  try {
    task.report.error = error_of(field, task.method, task.problem, *task.exact);
  } catch (const InputError& error) {
    reporting::print_message(std::string("the error is not known: ") + error.what());
  }
}

}  // namespace

SolveRequest SolveCommand::request() const {
  const Case loaded = load_case(subject);
  static_cast<void>(method.loaded());  // refuses --solver with an outside solver
  MethodArguments discretisation = method;
  discretisation.solver.clear();
  Method chosen = discretisation.for_case(loaded);
  chosen.solver = {.name = method.solver, .threads = method.threads};
  Problem problem = loaded.problem(parse_eps(eps));
  SolveReport report{loaded.name,
                     problem.eps,
                     parse_size(n, "-n"),
                     parse_size(m.empty() ? n : m, "-m"),
                     chosen.mesh.name,
                     chosen.stencil.name,
                     layer_constants(problem),
                     !problem.layers,
                     {}};
  problem.layers = report.layers;
  for (const std::string& text : at) {
    const auto [x, y] = parse_point(text);
    report.points.push_back(to_point(x, y, problem.inner_radius, problem.outer_radius));
  }
  return {problem, chosen, report,
          loaded.exact ? std::optional(loaded.exact(problem.eps)) : std::nullopt};
}

int SolveCommand::run_outside(SolveRequest task, const OutsideSolver& solver) const {
  SolveReport& report = task.report;
  if (certify || report.m != report.n || !rhs_output.empty() ||
      (!output.empty() && file_kind(output).name == ".mtx"))
    throw InputError(
        "--certify, -m, --rhs and .mtx need the mesh and rows, which an outside solver does not "
        "show");
  OutputFile file(*this);
  outside::Runner runner(solver);
  const outside::Answer& answer = runner.solve(task.problem, report.n, 1, report.points);
  report.is_outside = report.converged = true;
  report.solver = method.loaded().name;
  report.message = answer.caveat;
  report.solve_seconds = answer.seconds;
  report.min = answer.field.min();
  report.max = answer.field.max();
  report.values = answer.extra;
  add_error(task, answer.field);
  file.write(task, nullptr, answer.field);
  return report.print_as(format);
}

int SolveCommand::run() const {
  if (method.solver == "hypre") return run_on_ranks();
  SolveRequest task = request();
  auto& [problem, chosen, report, exact] = task;
  if (chosen.outside) return run_outside(task, *chosen.outside);
  require_solvable_size(chosen.solver, report.n, report.m);
  OutputFile file(*this);
  std::optional<AtomicFile> rhs_file;
  if (!rhs_output.empty()) rhs_file.emplace(rhs_output);

  Stopwatch watch;
  const System system = assemble(problem, make_grid(problem, chosen.mesh, report.n, report.m),
                                 chosen.stencil, method.threads);
  report.assemble_seconds = watch.lap();
  Solver solver(system, chosen.solver);
  const Solution solution = solver.solve(system.rhs);
  report.solve_seconds = watch.lap();

  report.solver = solution.solver;
  report.message = solution.message;
  report.converged = solution.converged;
  report.iterations = solution.iterations;
  report.min = solution.field.min();
  report.max = solution.field.max();
  for (const Point& point : report.points) report.values.push_back(solution.field.at(point));
  if (certify && solution.converged) {
    const Certificate certificate = annulus::certify(solver, system.rhs, solution.field);
    report.error_bound = certificate.bound;
    if (!certificate.obstacle.empty())
      report.message = "no bound can be proved: " + certificate.obstacle;
  }
  add_error(task, solution.field);
  file.write(task, &system, solution.field);
  if (rhs_file && report.succeeded()) {
    reporting::write_rhs(system, *rhs_file);
    rhs_file->commit();
  }
  report.peak_bytes = {peak_memory()};
  return report.print_as(format);
}

}  // namespace annulus::verify::app
