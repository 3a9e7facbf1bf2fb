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
#include "pictures/annulus_picture.hpp"
#include "resources/memory.hpp"
#include "resources/stopwatch.hpp"
#include "study/figures.hpp"
#include "text/names.hpp"

namespace annulus::verify::app {
namespace {

struct Solved {
  const System& system;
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
       {".mtx", [](const Solved& s, AtomicFile& file) { reporting::write_matrix(s.system, file); }},
       {".png", [](const Solved& s, AtomicFile& file) {
          file.write(reporting::annulus_picture(s.field, s.style));
        }}});
}

}  // namespace

SolveRequest SolveCommand::request() const {
  const Case loaded = load_case(subject);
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
  return {problem, chosen, report};
}

int SolveCommand::run() const {
  if (method.solver == "hypre") return run_on_ranks();
  auto [problem, chosen, report] = request();
  require_solvable_size(chosen.solver, report.n, report.m);
  std::optional<AtomicFile> file;
  if (!output.empty()) {  // so that a bad name fails before the solve
    file_kind(output);
    file.emplace(output);
  }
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
  if (file && report.succeeded()) {
    const std::string title = fmt::format("{}, ε = {}, N = {}, M = {}", report.subject,
                                          eps_text(problem.eps), report.n, report.m);
    file_kind(output).write({system, solution.field, {title, method_text(chosen), stretch}}, *file);
    file->commit();
  }
  if (rhs_file && report.succeeded()) {
    reporting::write_rhs(system, *rhs_file);
    rhs_file->commit();
  }
  report.peak_bytes = {peak_memory()};
  return report.print_as(format);
}

}  // namespace annulus::verify::app
