#include "faults/fault.hpp"

#include <utility>

namespace annulus::verify::regression {
namespace {

std::vector<Fault> concatenated(const std::vector<std::vector<Fault>>& groups) {
  std::vector<Fault> all;
  for (const auto& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

}  // namespace

std::function<void(Stages&)> edit_grid(std::function<void(Grid&)> edit) {
  return [edit = std::move(edit)](Stages& stages) {
    stages.make_grid = [edit](const Problem& problem, const Mesh& mesh, int n, int m) {
      Grid grid = make_grid(problem, mesh, n, m);
      edit(grid);
      return grid;
    };
  };
}

std::function<void(Stages&)> edit_system(std::function<void(System&)> edit) {
  return [edit = std::move(edit)](Stages& stages) {
    stages.assemble = [edit](const Problem& problem, Grid grid, const Stencil& stencil,
                             int threads) {
      System system = assemble(problem, std::move(grid), stencil, threads);
      edit(system);
      return system;
    };
  };
}

std::vector<Fault> all_faults() {
  return concatenated({mesh_faults(), stencil_faults(), assembly_faults(), solution_faults()});
}

std::vector<Fault> all_harmless_rewrites() {
  return concatenated(
      {harmless_mesh_rewrites(), harmless_stencil_rewrites(), harmless_solution_rewrites()});
}

}  // namespace annulus::verify::regression
