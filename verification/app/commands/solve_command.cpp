#include <fmt/format.h>

#include <filesystem>
#include <optional>
#include <utility>

#include "annulus/certify.hpp"
#include "annulus/interpolation.hpp"
#include "annulus/limits.hpp"
#include "annulus/solver.hpp"
#include "annulus/verify/verify.hpp"
#include "commands/commands.hpp"
#include "commands/solve_report.hpp"
#include "commands/solve_results.hpp"
#include "data/field_files.hpp"
#include "data/system_files.hpp"
#include "documents/terminal.hpp"
#include "pictures/annulus_picture.hpp"
#include "resources/memory.hpp"
#include "resources/stopwatch.hpp"
#include "study/figures.hpp"
#include "study/nested_solves.hpp"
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
    const std::string_view kind = file_kind(command.output).name;
    if (!(command.line + command.wall).empty() && kind != ".csv" && kind != ".png")
      throw InputError("--line and --wall write .csv or .png");
    file_.emplace(command.output);
  }

  void write(SolveRequest& task, const System* system, const Field& field) {
    SolveReport& report = task.report;
    if (!file_ || !report.succeeded()) return;
    if (const auto profile = std::exchange(report.profile, std::nullopt)) {
      file_->write(file_kind(command_.output).name == ".csv" ? profile->csv() : profile->png());
      return file_->commit();
    }
    const std::string title =
        fmt::format("{}, ε = {}, N = {}{}", report.subject, eps_text(report.eps), report.n,
                    report.is_outside ? "" : fmt::format(", M = {}", report.m));
    file_kind(command_.output)
        .write({system,
                field,
                {.title = title,
                 .method = method_text(task.method),
                 .stretch = command_.stretch,
                 .flow = flow_to_show(task.problem),
                 .shows_cells = command_.cells}},
               *file_);
    file_->commit();
  }

 private:
  const SolveCommand& command_;
  std::optional<AtomicFile> file_;
};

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
                     {},
                     !problem.layers,
                     {}};
  validate_size(report.n, report.m);
  if (extrapolate) require_three_grids(report.n, report.m);
  problem.layers = layer_constants(problem);
  report.layers = layer_constants(problem, report.n);
  for (const std::string& text : at) {
    const auto [x, y] = parse_point(text, "--at");
    report.points.push_back(to_point(x, y, problem.inner_radius, problem.outer_radius));
  }
  SolveRequest task{problem, chosen, report,
                    loaded.exact ? std::optional(loaded.exact(problem.eps)) : std::nullopt};
  if (line.empty()) return task;
  const auto [from, to] = parse_line(line);
  task.line = line_points(make_grid(problem, chosen.mesh, report.n, 4), from, to, 400);
  if (task.line.points.empty())
    throw InputError("--line: " + in_quotes(line) + " does not meet the annulus");
  return task;
}

int SolveCommand::run_outside(SolveRequest task) const {
  SolveReport& report = task.report;
  if (certify || report.m != report.n || !rhs_output.empty() ||
      (!output.empty() && file_kind(output).name == ".mtx"))
    throw InputError(
        "--certify, -m, --rhs and .mtx need the mesh and rows, which an outside solver does not "
        "show");
  OutputFile file(*this);
  const Pipeline pipeline{task.method};
  // With the points that an extrapolation will ask for, so that it need not solve again.
  const auto [reading, answer] = read_outside(
      *pipeline.outside, task.problem, report.n,
      extrapolate ? with_neighbours(pipeline, task.problem, report.n, report.n, task.points())
                  : task.points());
  report.is_outside = report.converged = true;
  report.solver = method.loaded().name;
  report.message = answer.caveat;
  report.solve_seconds = answer.seconds;
  add_results(*this, task, pipeline, reading, answer.field);
  file.write(task, nullptr, answer.field);
  return report.print_as(format);
}

int SolveCommand::run() const {
  if (method.solver == "hypre") return run_on_ranks();
  SolveRequest task = request();
  auto& [problem, chosen, report, exact, unused_line] = task;
  if (chosen.outside) return run_outside(task);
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
  if (certify && solution.converged) {
    const Certificate certificate = annulus::certify(solver, system.rhs, solution.field);
    report.error_bound = certificate.bound;
    if (!certificate.obstacle.empty())
      report.message = "no bound can be proved: " + certificate.obstacle;
  }
  add_results(*this, task, Pipeline{chosen}, read_field(solution.field, task.points()),
              solution.field);
  file.write(task, &system, solution.field);
  if (rhs_file && report.succeeded()) {
    reporting::write_rhs(system, *rhs_file);
    rhs_file->commit();
  }
  report.peak_bytes = {peak_memory()};
  return report.print_as(format);
}

}  // namespace annulus::verify::app
