#include "study/figures.hpp"

#include <fmt/format.h>

#include "annulus/nodes.hpp"
#include "text/names.hpp"

namespace annulus::verify {

std::optional<Velocity> flow_to_show(const Problem& problem) {
  return least_convection(problem) > 0 ? std::nullopt : problem.velocity;
}

std::vector<Figure> solution_figures(Harness& harness) {
  // An outside solver has solved these for the checks already.
  const int n = std::min(128, harness.largest_n() / 2);
  const double eps = harness.is_outside()
                         ? harness.swept({0x1p-10}).front()
                         : std::max(harness.profile.eps_at(0x1p-10) / 3, harness.least_eps());
  const auto title = [&](const std::string& what) {
    return fmt::format("{}: {}, ε = {}", harness.subject().name, what, eps_label(eps));
  };
  const std::string method = method_text(harness.method());
  try {
    const auto solution = harness.solution(eps, n, n);
    // The other solvers would take too long.
    const int finer = std::min(solution->solver == "multigrid" ? 1024 : 256, harness.largest_n());
    const auto reference = harness.solution(eps, finer, finer, harness.options().threads);
    Field error = solution->field;
    for_each_node(error.grid, [&](int i, int j, std::size_t k) {
      error.values[k] -= reference->field.at(error.grid.ray(j)[i]);
    });
    const auto flow = flow_to_show(harness.problem(eps));
    return {{title(fmt::format("solution at N = {}", n)), solution->field, false, method, flow},
            {title(fmt::format("N = {} minus N = {}", n, finer)), error, true, method, flow}};
  } catch (const std::exception&) {
    return {};  // the checks report a failed solve
  }
}

std::string method_text(const Method& method) {
  if (method.outside) return "outside solver " + method.outside->name;
  return fmt::format("{} stencil on the {} mesh", method.stencil.name, method.mesh.name);
}

Figure failure_figure(Harness& harness, const Location& where) {
  const int n = harness.is_outside() ? where.n : 64;
  const std::string& name = harness.subject().name;
  const std::string method = method_text(harness.method());
  for (const double eps : {where.eps, harness.swept({0x1p-10}).front()}) {
    try {
      return {fmt::format("{}: solution at N = {}, ε = {}", name, n, eps_label(eps)),
              harness.solution(eps, n, n)->field, false, method,
              flow_to_show(harness.problem(eps))};
    } catch (const std::exception&) {
      continue;  // the checks report a failed solve
    }
  }
  const Problem& problem = harness.problem(harness.swept({1}).front());
  const Grid grid = make_grid(problem, built_in_mesh("uniform"), n, n);
  return {name + ": no solution to show",
          {grid, Array<double>(grid.size(), 0.0)},
          true,
          method,
          flow_to_show(problem)};
}

}  // namespace annulus::verify
