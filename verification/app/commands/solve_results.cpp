#include "commands/solve_results.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "annulus/error.hpp"
#include "documents/terminal.hpp"
#include "measure/errors.hpp"
#include "text/names.hpp"

namespace annulus::verify::app {
namespace {

using reporting::Profile;

std::string profile_title(const SolveReport& report, const std::string& what) {
  return fmt::format("{}, ε = {}, N = {}: {}", report.subject, eps_text(report.eps), report.n,
                     what);
}

void add_coordinates(Profile& profile, const std::vector<Point>& points) {
  for (const auto& [name, part] : {std::pair{"x", &Point::x}, {"y", &Point::y}}) {
    auto& values = profile.columns.emplace_back(Profile::Column{name, {}}).values;
    for (const Point& point : points) values.push_back(point.*part);
  }
}

Profile line_profile(const SolveCommand& command, const SolveRequest& task, const Answer& answer) {
  const auto& [points, distance] = task.line;
  const auto [from, to] = parse_line(command.line);
  Profile profile{profile_title(task.report, fmt::format("u from ({}, {}) to ({}, {})", from[0],
                                                         from[1], to[0], to[1])),
                  {{"s", distance, "distance along the line"}}};
  add_coordinates(profile, points);
  const std::size_t first = task.report.points.size();
  Profile::Column u{"u", {}, "u"};
  Profile::Column limit{"extrapolated", {}, "extrapolated"};
  Profile::Column uncertainty{"uncertainty", {}};
  for (std::size_t k = 0; k < points.size(); ++k) {
    u.values.push_back(answer.at_points[first + k]);
    if (k > 0 && points[k].inner_distance == 0 && points[k - 1].inner_distance == 0)
      profile.after_gaps.push_back(k);
    if (!answer.limits) continue;
    const analysis::Extrapolation& estimate = answer.limits->at_points[first + k];
    limit.values.push_back(estimate.value);
    uncertainty.values.push_back(estimate.uncertainty);
  }
  profile.columns.push_back(u);
  if (answer.limits) profile.columns.insert(profile.columns.end(), {limit, uncertainty});
  return profile;
}

Profile wall_profile(const SolveReport& report, const WallSlopes& slopes, Wall wall) {
  Profile profile{profile_title(report, fmt::format("∂u/∂n on the {} circle", wall_name(wall))),
                  {{"theta", slopes.rings.theta, "θ"}}};
  add_coordinates(profile, slopes.rings.part({slopes.ring(wall, 0)}).list());
  profile.columns.push_back({"du_dn", slopes.on(wall), "∂u/∂n"});
  return profile;
}

Wall wall_of(const SolveCommand& command) {
  return command.wall == "inner" ? Wall::inner : Wall::outer;
}

void add_exact(const SolveCommand& command, SolveRequest& task, const SolverUnderTest& solver,
               const Answer& answer, int lines) {
  SolveReport& report = task.report;
  CaseFacts facts(task.definition);
  warn_of_wrong_data(facts, {report.eps});
  const Function exact = task.definition.exact(report.eps);
  report.error =
      ExactSolution(exact, probes_of(task.problem, false), true).error_of(solver, answer).value;
  const WallSlopes slopes = slopes_of(exact, task.problem, lines);
  report.exact_flux = {slopes.flux(Wall::inner), slopes.flux(Wall::outer)};
  if (!report.profile) return;
  Profile::Column column{"exact", {}, "exact"};
  if (!command.wall.empty()) column.values = slopes.on(wall_of(command));
  for (const Point& point : task.line.points) column.values.push_back(value_at(exact, point));
  report.profile->columns.push_back(column);
}

}  // namespace

void add_results(const SolveCommand& command, SolveRequest& task, const SolverUnderTest& solver,
                 const Answer& answer) {
  SolveReport& report = task.report;
  report.solver = answer.solver;
  report.message = answer.message;
  report.converged = answer.converged;
  report.iterations = answer.iterations;
  report.assemble_seconds = answer.assemble_seconds;
  report.solve_seconds = answer.solve_seconds;
  report.values.assign(answer.at_points.begin(),
                       answer.at_points.begin() + std::ssize(report.points));
  if (!report.converged || !answer.slopes) return;

  const auto [min, max] = std::ranges::minmax(answer.u.values);
  report.min = min;
  report.max = max;
  report.flux = {answer.slopes->flux(Wall::inner), answer.slopes->flux(Wall::outer)};
  if (const auto& limits = answer.limits) {
    report.expected_order = task.method.claims.order;
    report.limits.assign(limits->flux.begin(), limits->flux.end());
    report.limits.insert(report.limits.end(), limits->at_points.begin(),
                         limits->at_points.begin() + std::ssize(report.points));
  }
  if (!command.line.empty()) report.profile = line_profile(command, task, answer);
  if (!command.wall.empty())
    report.profile = wall_profile(report, *answer.slopes, wall_of(command));
  report.profile_key = command.line.empty() ? "wall" : "line";
  // An exact solution that cannot be evaluated does not cost the user the solve.
  try {
    if (task.definition.exact)
      add_exact(command, task, solver, answer, answer.slopes->rings.lines());
  } catch (const InputError& error) {
    reporting::print_message(std::string("the error is not known: ") + error.what());
  }
}

}  // namespace annulus::verify::app
