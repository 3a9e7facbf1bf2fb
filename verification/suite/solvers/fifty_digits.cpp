#include "solvers/fifty_digits.hpp"

#include <Eigen/SparseLU>
#include <boost/multiprecision/eigen.hpp>
#include <vector>

#include "annulus/error.hpp"
#include "annulus/extend.hpp"
#include "annulus/matrix.hpp"
#include "numbers/numeric.hpp"

namespace annulus::verify {
namespace {

using PreciseSystem = BasicSystem<Precise>;
using PreciseVector = Eigen::Matrix<Precise, Eigen::Dynamic, 1>;

/// The grid has its sizes alone.
PreciseSystem promoted(const System& system) {
  const auto promote = [](const Array<double>& values) {
    if (!std::isfinite(max_abs(values))) throw ComputeError("the system is not finite");
    return Array<Precise>(values.begin(), values.end());
  };
  PreciseSystem result{{},
                       promote(system.inward),
                       promote(system.outward),
                       promote(system.clockwise),
                       promote(system.counterclockwise),
                       promote(system.reaction),
                       promote(system.rhs)};
  result.grid.n = system.grid.n;
  result.grid.m = system.grid.m;
  return result;
}

struct PreciseLu : Eigen::SparseLU<Eigen::SparseMatrix<Precise>> {
  explicit PreciseLu(const PreciseSystem& system) {
    const std::int64_t size = unknown_count(system.grid);
    Eigen::SparseMatrix<Precise> matrix(size, size);
    for_each_entry(system, RowScale::unit,
                   [&](std::int64_t row, std::int64_t column, const Precise& value) {
                     matrix.insert(row, column) = value;
                   });
    matrix.makeCompressed();
    compute(matrix);
    if (info() != Eigen::Success) throw ComputeError("the matrix is singular in 50 digits");
  }
};

Array<double> rounded_solution(const PreciseSystem& system) {
  const BasicGrid<Precise>& grid = system.grid;
  const PreciseLu lu(system);
  PreciseVector rhs(lu.rows());
  for (int j = 0; j < grid.m; ++j) {
    for (int i = 1; i < grid.n; ++i) {
      rhs[unknown_index(grid, i, j)] =
          interior_rhs(system, i, j) / row_scale(system, grid.index(i, j));
    }
  }
  const PreciseVector u = lu.solve(rhs);
  Array<double> values;
  for (int j = 0; j < grid.m; ++j) {
    for (int i = 0; i <= grid.n; ++i) {
      const bool is_given = i == 0 || i == grid.n;
      values.push_back(static_cast<double>(is_given ? system.rhs[grid.index(i, j)]
                                                    : u[unknown_index(grid, i, j)]));
    }
  }
  return values;
}

double rounded(const Precise& value) { return static_cast<double>(value); }

/// Fills the weights of `system`, with the flow's values at the nodes of `grid`.
void weigh(const Problem& problem, const Stencil& stencil, const Grid& grid,
           PreciseSystem& system) {
  const Velocity flow = problem.flow();
  std::vector<double> vx(grid.radius.size());
  std::vector<double> vy(vx.size());
  for (int j = 0; j < grid.m; ++j) {
    flow.x(grid.ray(j), vx);
    flow.y(grid.ray(j), vy);
    const auto& [along_x, any_flow] = *stencil.rules;
    if (takes_any_flow(stencil)) {
      std::get<Stencil::Rules::FlowRule<Precise>>(any_flow)(system, j, problem.eps, vx, vy);
    } else {  // it could not have been assembled with another flow
      std::get<Stencil::Rules::Rule<Precise>>(along_x)(system, j, problem.eps, vx);
    }
  }
}

}  // namespace

Field solve_stored_precisely(const System& system) {
  return {system.grid, rounded_solution(promoted(system))};
}

System precise_weights(const Problem& problem, const Stencil& stencil, System stored) {
  PreciseSystem system = promoted(stored);
  const Grid& grid = stored.grid;
  for (const auto& [precise, own] : {std::pair{&system.grid.width, &grid.width},
                                     {&system.grid.radius, &grid.radius},
                                     {&system.grid.cos, &grid.cos},
                                     {&system.grid.sin, &grid.sin}})
    precise->assign(own->begin(), own->end());
  system.grid.angle_step = grid.angle_step;
  weigh(problem, stencil, grid, system);
  for (const auto& [precise, own] : {std::pair{&system.inward, &stored.inward},
                                     {&system.outward, &stored.outward},
                                     {&system.clockwise, &stored.clockwise},
                                     {&system.counterclockwise, &stored.counterclockwise}})
    std::ranges::transform(*precise, own->begin(), rounded);
  return stored;
}

Field solve_precisely(const Problem& problem, const Method& method, const System& stored) {
  PreciseSystem system = promoted(stored);
  system.grid = make_grid<Precise>(problem, method.mesh, stored.grid.n, stored.grid.m);
  weigh(problem, method.stencil, stored.grid, system);
  Field field{stored.grid, rounded_solution(system)};
  std::ranges::transform(system.grid.width, field.grid.width.begin(), rounded);
  return field;
}

InverseEntry least_inverse_entry(const System& system) {
  const PreciseLu lu(promoted(system));  // scaling the rows scales the columns of the inverse
  const int interior = system.grid.n - 1;
  InverseEntry least{infinity, 0, 0};
  for (Eigen::Index k = 0; k < lu.rows(); ++k) {
    const PreciseVector unit = PreciseVector::Unit(lu.rows(), k);
    const PreciseVector column = lu.solve(unit);
    int row = 0;
    const auto value = static_cast<double>(column.minCoeff(&row) / column.cwiseAbs().maxCoeff());
    if (!(value >= least.value)) least = {value, row % interior + 1, row / interior};
    if (std::isnan(value)) break;
  }
  return least;
}

}  // namespace annulus::verify
