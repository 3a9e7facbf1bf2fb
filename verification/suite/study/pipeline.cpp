#include "study/pipeline.hpp"

#include <fmt/format.h>

#include <cmath>
#include <vector>

#include "outside/runner.hpp"
#include "text/names.hpp"

namespace annulus::verify {

std::shared_ptr<outside::Runner> runner_for(const Method& method) noexcept {
  return method.outside ? std::make_shared<outside::Runner>(*method.outside) : nullptr;
}

bool has_papers_rules(const Method& method) noexcept {
  const Method papers;
  return !method.outside && method.mesh.rules == papers.mesh.rules &&
         method.stencil.rules == papers.stencil.rules;
}

Grid Pipeline::grid(const Problem& problem, int n, int m) const {
  if (outside) throw InputError("an outside solver shows neither its mesh nor its rows");
  return make_grid(problem, method.mesh, n, m);
}

Solution Pipeline::solved(const System& system, double eps) const {
  Solution solution = solve_system(system, method.solver);
  if (!solution.converged) {
    throw ComputeError(fmt::format("eps = {}, N = {}, M = {}: {}", eps_label(eps), system.grid.n,
                                   system.grid.m, solution.message));
  }
  return solution;
}

Peak largest_difference(const Pipeline& pipeline, const Field& field, const Field& other) {
  const Grid& nodes = other.grid;
  std::vector<Bracket> radial;
  for (int i = 0; i <= nodes.n; ++i) {
    radial.push_back(
        pipeline.locate_radius(field.grid, nodes.inner_distance[i], nodes.outer_distance[i]));
  }
  Peak peak;
  for (int j = 0; j < nodes.m; ++j) {
    const Bracket angular = pipeline.locate_angle(field.grid, nodes.theta[j]);
    for (int i = 0; i <= nodes.n; ++i) {
      const double difference = std::abs(interpolate(field, radial[i], angular) - other(i, j));
      if (difference <= peak.value) continue;
      peak = {difference, i, j};
      if (std::isnan(difference)) return peak;
    }
  }
  return peak;
}

}  // namespace annulus::verify
