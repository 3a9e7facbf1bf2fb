#include "study/double_mesh.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <set>

#include "annulus/error.hpp"
#include "mesh/size.hpp"
#include "solver/solver.hpp"
#include "study/location.hpp"
#include "support/memory.hpp"
#include "support/parallel.hpp"

namespace annulus::verify {
namespace {

int solves_at_a_time(Workbench& bench, double eps, int largest) {
  SolverOptions solver = bench.pipeline().method.solver;
  require_solvable_size(solver, largest, largest);
  // The default solver may turn out to be UMFPACK, which needs far more.
  solver.name = solve(bench.system(eps, 4, 4), solver).solver;
  require_solvable_size(solver, largest, largest);
  const double fitting = 0.8 * available_memory() / bytes_to_solve(solver, largest, largest);
  return static_cast<int>(std::clamp<double>(fitting, 1, bench.options().threads));
}

void record_difference(const Pipeline& pipeline, const Field& coarse, const Field& fine,
                       Study::Row& row) {
  const Peak on_fine = largest_difference(pipeline, coarse, fine);
  const Peak on_coarse = largest_difference(pipeline, fine, coarse);
  const bool is_on_coarse = std::isnan(on_coarse.value) || on_coarse.value > on_fine.value;
  const Peak& peak = is_on_coarse ? on_coarse : on_fine;
  row.values[coarse.grid.n] = peak.value;
  row.worst[coarse.grid.n] =
      locate_node((is_on_coarse ? coarse : fine).grid, row.eps, peak.i, peak.j);
}

}  // namespace

std::vector<int> with_doubles(const std::vector<int>& n) {
  std::set<int> sizes;
  for (const int size : n) {
    validate_size(size, size);
    sizes.insert({size, 2 * size});
  }
  return {sizes.begin(), sizes.end()};
}

Study double_mesh_study(Workbench& bench, const std::vector<double>& eps,
                        const std::vector<int>& n) {
  if (eps.empty() || n.empty()) throw InputError("a study needs at least one eps and one N");
  const std::vector<int> sizes = with_doubles(n);
  for (const double value : eps) bench.problem(value);  // bad data surface before any long solve
  const int workers = std::min(solves_at_a_time(bench, std::ranges::min(eps), sizes.back()),
                               static_cast<int>(eps.size()));
  const auto cost = [](int size) { return static_cast<double>(size) * size; };
  double total_cost = 0;
  for (const int size : sizes) total_cost += cost(size) * static_cast<double>(eps.size());
  std::atomic<double> done = 0;

  Study study{std::vector<Study::Row>(eps.size())};
  parallel_for(eps.size(), workers, [&](std::size_t k) {
    Study::Row& row = study.rows[k];
    row.eps = eps[k];
    std::map<int, std::shared_ptr<const Solution>> waiting;  // for the solve at twice their N
    for (const int size : sizes) {
      const auto solution = bench.solution(row.eps, size, size, bench.options().threads / workers);
      if (const auto coarse = waiting.extract(size / 2)) {
        record_difference(bench.pipeline(), coarse.mapped()->field, solution->field, row);
      }
      if (std::ranges::count(n, size) != 0) waiting[size] = solution;
      if (size == sizes.back()) row.magnitude = solution->field.max_abs();
      bench.progress((done += cost(size)) / total_cost);
    }
  });
  return study;
}

}  // namespace annulus::verify
