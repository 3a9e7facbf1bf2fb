// Each rank assembles one sector, with a halo line on either side. Only the mesh's 1D arrays are
// held whole.
#include <fmt/format.h>

#include <climits>

#include "cli/commands.hpp"
#include "distributed/boomer_amg.hpp"
#include "distributed/ranks.hpp"
#include "field/locate.hpp"
#include "mesh/size.hpp"
#include "solver/refinement.hpp"
#include "support/memory.hpp"
#include "support/numeric.hpp"
#include "support/stopwatch.hpp"

namespace annulus::verify {
namespace {

constexpr double bytes_per_node = 900;  // measured, with room for AMG's varying fill

class SectorRefinement final : public Refinement {
 public:
  SectorRefinement(const System& system, Sector sector, const Ranks& ranks)
      : Refinement(system, make_boomer_amg(system, sector, inner_tolerance), sector.halo),
        ranks_(ranks),
        line_length_(system.grid.n + 1) {}

 private:
  [[nodiscard]] double largest_of_all_processes(double value) const override {
    return ranks_.largest(value);
  }
  void fill_halo(std::span<double> values) const override {
    ranks_.exchange_halo(values, line_length_);
  }

  const Ranks& ranks_;
  int line_length_;
};

Sector own_sector(const Ranks& ranks, int n, int m) {
  validate_size(n, m);
  if (m < ranks.count())
    throw InputError(fmt::format("M = {} is fewer lines than the {} ranks", m, ranks.count()));
  const auto start = [&](int rank) {
    return static_cast<int>(std::int64_t{m} * rank / ranks.count());
  };
  const Sector sector{start(ranks.rank()), start(ranks.rank() + 1) - start(ranks.rank()), m, 1};
  require_memory(bytes_per_node * (n + 1) * sector.count * ranks.on_this_machine(),
                 fmt::format("N = {}, M = {} with hypre on {} ranks", n, m, ranks.count()));
  if (std::int64_t{n} * m > INT_MAX)
    throw InputError("hypre's indices are limited to 2^31 unknowns");
  return sector;
}

Grid sector_grid(const Grid& whole, const Sector& sector) {
  Grid grid = whole;
  grid.m = sector.count + 2;
  for (const auto angles : {&Grid::theta, &Grid::cos, &Grid::sin}) {
    (grid.*angles).resize(grid.m);
    for (int j = 0; j < grid.m; ++j)
      (grid.*angles)[j] = (whole.*angles)[(sector.first + j - 1 + whole.m) % whole.m];
  }
  return grid;
}

/// The rank that owns the point's lower line interpolates.
double value_at(const Point& point, const Grid& whole, const Sector& sector, const Field& field,
                const Ranks& ranks) {
  const Bracket angular = locate_angle(whole, point.theta);
  const int j = angular.lower - sector.first + 1;
  if (j < 1 || j > sector.count) return ranks.largest(-infinity);
  return ranks.largest(interpolate(field,
                                   locate_radius(whole, point.inner_distance, point.outer_distance),
                                   {j, j + 1, angular.fraction}));
}

}  // namespace

int SolveCommand::run_on_ranks() const {
  const Ranks ranks;
  SolveRequest task{};
  SolveReport& report = task.report;
  Sector sector{};
  Grid whole;
  System system;
  Stopwatch watch;
  const int status = ranks.agree_on([&] {
    if (certify || !output.empty() || !rhs_output.empty())
      throw InputError(
          "--certify, -o and --rhs need the whole field, which no rank holds with hypre");
    task = request();
    sector = own_sector(ranks, report.n, report.m);
    watch.lap();
    whole = make_grid(task.problem, task.method.mesh, report.n, report.m);
    system = assemble(task.problem, sector_grid(whole, sector), task.method.stencil);
  });
  if (status != exit_ok) return status;
  report.assemble_seconds = watch.lap();

  SectorRefinement refinement(system, sector, ranks);
  const Solution solution = iterate(refinement, system, system.rhs, task.method.solver);
  report.solve_seconds = watch.lap();
  report.solver = solution.solver;
  report.message = solution.message;
  report.converged = solution.converged;
  report.iterations = solution.iterations;
  report.min = -ranks.largest(-solution.field.min());
  report.max = ranks.largest(solution.field.max());
  for (const Point& point : report.points)
    report.values.push_back(value_at(point, whole, sector, solution.field, ranks));
  report.peak_bytes = ranks.gather(peak_memory());
  if (ranks.rank() == 0) return report.print_as(format);
  return report.succeeded() ? exit_ok : exit_could_not_compute;
}

}  // namespace annulus::verify
