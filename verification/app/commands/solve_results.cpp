#include "commands/solve_results.hpp"

#include <fmt/format.h>

#include "annulus/error.hpp"
#include "documents/terminal.hpp"
#include "study/exact_error.hpp"
#include "study/nested_solves.hpp"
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

Profile line_profile(const SolveCommand& command, const SolveRequest& task, const Reading& reading,
                     const NestedSolves* grids) {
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
    u.values.push_back(reading.values[first + k]);
    if (k > 0 && points[k].inner_distance == 0 && points[k - 1].inner_distance == 0)
      profile.after_gaps.push_back(k);
    if (grids == nullptr) continue;
    const analysis::Estimate estimate = grids->value(first + k);
    limit.values.push_back(estimate.value);
    uncertainty.values.push_back(estimate.uncertainty);
  }
  profile.columns.push_back(u);
  if (grids != nullptr) profile.columns.insert(profile.columns.end(), {limit, uncertainty});
  return profile;
}

Profile wall_profile(const SolveReport& report, const Field& walls, Wall wall) {
  const Grid& grid = walls.grid;
  Profile profile{profile_title(report, fmt::format("∂u/∂n on the {} circle",
                                                    wall == Wall::inner ? "inner" : "outer")),
                  {{"theta", grid.theta, "θ"}}};
  std::vector<Point> points(grid.m);
  for (int j = 0; j < grid.m; ++j) points[j] = grid.ray(j)[wall == Wall::inner ? 0 : grid.n];
  add_coordinates(profile, points);
  profile.columns.push_back({"du_dn", normal_derivative(walls, wall), "∂u/∂n"});
  return profile;
}

Wall wall_of(const SolveCommand& command) {
  return command.wall == "inner" ? Wall::inner : Wall::outer;
}

void add_exact(const SolveCommand& command, SolveRequest& task, const Function& exact,
               const Reading& reading, const Field& field) {
  SolveReport& report = task.report;
  report.error = error_of(field, task.method, task.problem, exact);
  const Field walls = walls_of(exact, task.problem, reading.walls.grid.m);
  report.exact_flux = {flux(walls, Wall::inner), flux(walls, Wall::outer)};
  if (!report.profile) return;
  Profile::Column column{"exact", {}, "exact"};
  if (!command.wall.empty()) column.values = normal_derivative(walls, wall_of(command));
  for (const Point& p : task.line.points) {
    exact(
        {p.theta, p.x / p.r, p.y / p.r, {&p.r, 1}, {&p.inner_distance, 1}, {&p.outer_distance, 1}},
        {&column.values.emplace_back(), 1});
  }
  report.profile->columns.push_back(column);
}

}  // namespace

void add_results(const SolveCommand& command, SolveRequest& task, const Pipeline& pipeline,
                 const Reading& reading, const Field& field) {
  SolveReport& report = task.report;
  report.min = reading.min;
  report.max = reading.max;
  report.values.assign(reading.values.begin(), reading.values.begin() + std::ssize(report.points));
  report.flux = {flux(reading.walls, Wall::inner), flux(reading.walls, Wall::outer)};
  if (!report.converged) return;

  std::optional<NestedSolves> grids;
  if (command.extrapolate) {
    grids.emplace(pipeline, task.problem, report.n, report.m, task.points(), &field);
    report.expected_order = task.method.claims.order;
    report.limits = {grids->flux(Wall::inner), grids->flux(Wall::outer)};
    for (std::size_t k = 0; k < report.points.size(); ++k) report.limits.push_back(grids->value(k));
  }
  if (!command.line.empty())
    report.profile = line_profile(command, task, reading, grids ? &*grids : nullptr);
  if (!command.wall.empty()) report.profile = wall_profile(report, reading.walls, wall_of(command));
  report.profile_key = command.line.empty() ? "wall" : "line";
  // An exact solution that cannot be evaluated does not cost the user the solve.
  try {
    if (task.exact) add_exact(command, task, *task.exact, reading, field);
  } catch (const InputError& error) {
    reporting::print_message(std::string("the error is not known: ") + error.what());
  }
}

}  // namespace annulus::verify::app
