#include "annulus/certify.hpp"
#include "annulus/error.hpp"
#include "annulus/matrix.hpp"
#include "annulus/solver.hpp"
#include "solver_helpers.hpp"

namespace annulus {
namespace {

class ReusedSolver : public testing::Test {
 protected:
  Problem problem{1, 4, 0.01, 1.0, 0.5, 0.0, 1.0, 0.0, LayerConstants{2, 2}};
  System system = assemble(problem, make_grid(problem, Method{}.mesh, 16, 9), Method{}.stencil);
};

TEST_F(ReusedSolver, GivesWhatAFreshOneGivesForEachRightHandSide) {
  for (const char* name : {"multigrid", "umfpack", "bicgstab", "gmres"}) {
    Solver first(system, {name});
    Solver solver = std::move(first);
    for (const double heat : {1.0, 1e200, 0.0, 1e-200, 1e-17, -3.0}) {
      problem.inner = heat;
      problem.f = [heat](double x, double y) { return heat * x * y; };
      const Array<double> rhs = assemble_rhs(problem, system.grid);
      const Solution solution = solver.solve(rhs);
      ASSERT_TRUE(solution.converged) << solution.message;
      EXPECT_TRUE(solution.field.values == solve(problem, 16, 9, {.solver = {name}}).field.values)
          << name << ", " << heat;
      EXPECT_LE(certify(solver, rhs, solution.field).bound,
                1e-9 * solution.field.max_abs());  // the promise
    }
  }
}

TEST_F(ReusedSolver, RefusesVectorsOfAnotherSize) {
  Solver solver(system);
  const Array<double> short_one(7, 0.0);
  EXPECT_THAT(input_error([&] { static_cast<void>(solver.solve(short_one)); }),
              HasSubstr("7 values, but the grid has 153"));
  EXPECT_THROW(certify(solver, system.rhs, {system.grid, short_one}), InputError);
}

TEST_F(ReusedSolver, HasAMatrixThatItsSolutionSatisfies) {
  const Field u = solve(system).field;
  std::vector<double> x;
  std::vector<double> residual;
  for_each_interior_node(u.grid, [&](int i, int j, std::size_t k) {
    x.push_back(u(i, j));
    residual.push_back(interior_rhs(system, i, j) / row_scale(system, k));
  });
  for_each_entry(system, RowScale::unit, [&](std::int64_t row, std::int64_t column, double value) {
    residual.at(row) -= value * x.at(column);
  });
  EXPECT_THAT(residual, testing::Each(testing::DoubleNear(0, 2e-9)));  // twice the error in u
}

}  // namespace
}  // namespace annulus
