#include "measure/figures.hpp"

#include <fmt/format.h>

#include "text/names.hpp"

namespace annulus::verify {

std::optional<Velocity> flow_to_show(const Problem& problem) {
  return least_convection(problem) > 0 ? std::nullopt : problem.velocity;
}

std::vector<Figure> solution_figures(Solves& solves, const SamplingPlan& plan) {
  // The checks have solved these already, which counts for a dear solver.
  const int n = std::min(128, plan.largest_n() / 2);
  const double eps = plan.eps({0x1p-10}).front();
  const Problem& problem = solves.facts.problem(eps);
  const auto figure = [&](const std::string& what, const PointValues& field, bool is_difference) {
    return Figure{
        fmt::format("{}: {}, ε = {}", solves.facts.definition().name, what, eps_label(eps)), field,
        is_difference, solves.solver.traits.description, flow_to_show(problem)};
  };
  try {
    const auto answer = solves.at(eps, n, n);
    const int finer = std::min({2 * solves.solver.reach(problem).usual, 1024, plan.largest_n()});
    const Answer reference = solves.solver.solve(
        {.problem = problem,
         .n = finer,
         .m = finer,
         .points = answer->mesh ? answer->u.points.list() : std::vector<Point>{},
         .threads = solves.threads});
    PointValues error = answer->u;
    for (std::size_t k = 0; k < error.values.size(); ++k)
      error.values[k] -= answer->mesh ? reference.at_points[k] : reference.u.values[k];
    return {figure(fmt::format("solution at N = {}", n), answer->u, false),
            figure(fmt::format("N = {} minus N = {}", n, finer), error, true)};
  } catch (const std::exception&) {
    return {};  // the checks report a failed solve
  }
}

Figure failure_figure(Solves& solves, const SamplingPlan& plan, const Location& where) {
  const int n =
      where.m == 0 ? where.n : 64;  // without a mesh, the place is one of that solve's points
  const std::string& name = solves.facts.definition().name;
  const std::string& method = solves.solver.traits.description;
  for (const double eps : {where.eps, plan.eps({0x1p-10}).front()}) {
    try {
      return {fmt::format("{}: solution at N = {}, ε = {}", name, n, eps_label(eps)),
              solves.at(eps, n, n)->u, false, method, flow_to_show(solves.facts.problem(eps))};
    } catch (const std::exception&) {
      continue;  // the checks report a failed solve
    }
  }
  const Problem& problem = solves.facts.problem(plan.eps({1}).front());
  return {name + ": no solution to show", values_at(0.0, probes_of(problem, true)), true, method,
          flow_to_show(problem)};
}

}  // namespace annulus::verify
