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
#include "measure/figures.hpp"
#include "pictures/annulus_picture.hpp"
#include "resources/memory.hpp"
#include "text/names.hpp"

namespace annulus::verify::app {
namespace {

struct Solved {
  const Answer& answer;
  reporting::PictureStyle style;
};

struct FileKind {
  std::string_view name;
  void (*write)(const Solved&, AtomicFile&);
};

FileKind file_kind(const std::filesystem::path& path) {
  return find_named<FileKind>(
      "output extension", lower_case(path.extension().string()),
      {{".csv", [](const Solved& s, AtomicFile& file) { reporting::write_csv(s.answer.u, file); }},
       {".vtk", [](const Solved& s, AtomicFile& file) { reporting::write_vtk(s.answer.u, file); }},
       {".mtx",
        [](const Solved& s, AtomicFile& file) { reporting::write_matrix(*s.answer.system, file); }},
       {".png", [](const Solved& s, AtomicFile& file) {
          file.write(reporting::annulus_picture(s.answer.u, s.style));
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

  void write(SolveRequest& task, const Answer& answer, const std::string& method) {
    SolveReport& report = task.report;
    if (!file_ || !report.succeeded()) return;
    if (const auto profile = std::exchange(report.profile, std::nullopt)) {
      file_->write(file_kind(command_.output).name == ".csv" ? profile->csv() : profile->png());
      return file_->commit();
    }
    const std::string title =
        fmt::format("{}, ε = {}, N = {}{}", report.subject, eps_text(report.eps), report.n,
                    report.shows_mesh ? fmt::format(", M = {}", report.m) : "");
    file_kind(command_.output)
        .write({answer,
                {.title = title,
                 .method = method,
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
  problem.layers = layer_constants(problem);
  report.layers = layer_constants(problem, report.n);
  for (const std::string& text : at) {
    const auto [x, y] = parse_point(text, "--at");
    report.points.push_back(to_point(x, y, problem.inner_radius, problem.outer_radius));
  }
  SolveRequest task{loaded, problem, chosen, report};
  if (line.empty()) return task;
  const auto [from, to] = parse_line(line);
  task.line = line_points(make_grid(problem, chosen.mesh, report.n, 4), from, to, 400);
  if (task.line.points.empty())
    throw InputError("--line: " + in_quotes(line) + " does not meet the annulus");
  return task;
}

int SolveCommand::run() const {
  if (method.solver == "hypre") return run_on_ranks();
  SolveRequest task = request();
  SolveReport& report = task.report;
  const auto plain = solver_for(task.method);
  const auto with_limits = extrapolated(*plain, task.method.claims.order);
  SolverUnderTest& solver = extrapolate ? *with_limits : *plain;
  report.shows_mesh = solver.stages() != nullptr;
  const bool needs_rows =
      certify || !rhs_output.empty() || (!output.empty() && file_kind(output).name == ".mtx");
  if (!report.shows_mesh && (needs_rows || report.m != report.n))
    throw InputError(
        "--certify, -m, --rhs and .mtx need the mesh and rows, which an outside solver does not "
        "show");
  solver.require_size(task.problem, report.n, report.m);
  OutputFile file(*this);
  std::optional<AtomicFile> rhs_file;
  if (!rhs_output.empty()) rhs_file.emplace(rhs_output);

  const Answer answer = solver.attempt({.problem = task.problem,
                                        .n = report.n,
                                        .m = report.m,
                                        .points = task.points(),
                                        .wants_slopes = true,
                                        .wants_system = needs_rows,
                                        .threads = method.threads});
  add_results(*this, task, solver, answer);
  if (certify && answer.converged) {
    Solver linear(*answer.system, task.method.solver);
    const Certificate certificate =
        annulus::certify(linear, answer.system->rhs, {answer.system->grid, answer.u.values});
    report.error_bound = certificate.bound;
    if (!certificate.obstacle.empty())
      report.message = "no bound can be proved: " + certificate.obstacle;
  }
  file.write(task, answer, solver.traits.description);
  if (rhs_file && report.succeeded()) {
    reporting::write_rhs(*answer.system, *rhs_file);
    rhs_file->commit();
  }
  report.peak_bytes = {peak_memory()};
  return report.print_as(format);
}

}  // namespace annulus::verify::app
