#include "solver/multigrid/multigrid.hpp"

#include <cmath>
#include <random>

#include "numbers/numeric.hpp"
#include "solver_helpers.hpp"
#include "system/residual.hpp"

namespace annulus {
namespace {

/// Sizes around the 16 lanes, the least wavefront and powers of two, with random data.
void for_awkward_systems(const std::function<void(const System&)>& test) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> noise(-1, 1);
  for (const int n : {4, 16, 20, 36, 132}) {
    for (const int m : {4, 5, 6, 7, 17, 31, 32, 33, 65}) {
      for (const double eps : {1.0, 0x1p-5, 0x1p-20}) {
        SCOPED_TRACE(testing::Message() << "N = " << n << ", M = " << m << ", eps = " << eps);
        const Problem problem{0.5,
                              2,
                              eps,
                              [](double x, double y) { return 2 + std::sin(x - y); },
                              m % 2 == 0 ? 0.0 : 3.0,
                              0.0,
                              0.0,
                              0.0,
                              LayerConstants{2, 3}};
        System system = assemble(problem, make_grid(problem, built_in_mesh("shishkin"), n, m),
                                 built_in_stencil("upwind"));
        for (double& value : system.rhs) value = noise(random);
        test(system);
      }
    }
  }
}

TEST(TunedMultigrid, MakesTheSameCycleAsItsPlainTwin) {
  for_awkward_systems([](const System& system) {
    Array<double> tuned = system.rhs;
    Array<double> plain = system.rhs;
    const Step step = make_multigrid(system, 1)->improve(system.rhs, tuned);
    const Step expected = make_plain_multigrid(system)->improve(system.rhs, plain);
    for (std::size_t k = 0; k < tuned.size(); ++k) tuned[k] -= plain[k];
    // A float's 6e-8, over recurrences of up to 131 terms on 6 levels. A cycle's own error is 1e-1.
    const double limit = 5e-5 * expected.update;
    EXPECT_LE(max_abs(tuned), limit);
    EXPECT_NEAR(step.update, expected.update, limit);
    EXPECT_NEAR(step.magnitude, expected.magnitude, limit);
  });
}

TEST(TunedMultigrid, MakesASecondCycleAsIfItHadRecomputedTheCoarseResidual) {
  for_awkward_systems([](const System& system) {
    Array<double> tuned = system.rhs;
    Array<double> plain = system.rhs;
    const auto multigrid = make_multigrid(system, 1);
    const auto twin = make_plain_multigrid(system);
    const double first_update = twin->improve(system.rhs, plain).update;
    twin->improve(system.rhs, plain);
    multigrid->improve(system.rhs, tuned);
    multigrid->improve(system.rhs, tuned);
    for (std::size_t k = 0; k < tuned.size(); ++k) tuned[k] -= plain[k];
    EXPECT_LE(max_abs(tuned), 5e-5 * first_update);  // the first cycle's rounding, as above
  });
}

TEST(Multigrid, ConvergesAsFastOnVeryUnevenSizes) {
  const Problem problem{1, 4, 1, 1.0, 0.0, 1.0, 1.0, 0.0, LayerConstants{2, 2}};
  for (const auto& [n, m] : {std::pair{32, 4096},
                             {32, 1026},
                             {32, 8193},
                             {32, most_tuned_lines},
                             {4, 100'001},
                             {32768, 5}}) {
    const Solution solution = solve(problem, n, m);
    EXPECT_TRUE(solution.converged) << solution.message;
    EXPECT_LE(solution.iterations, 20) << n << " x " << m;  // twice the usual digit a cycle
  }
}

// The smoothest error of a wide annulus has the least residual, so rounding hides it most easily.
TEST(TunedMultigrid, ConvergesOnAWideAnnulusWithManyLines) {
  const Problem problem{1, 1e4, 1, 1.0, 0.0, 1.0, 1.0, 0.0, LayerConstants{2, 2}};
  for (const int m : {4096, 8192}) {
    const System system =
        assemble(problem, make_grid(problem, Method{}.mesh, 32, m), Method{}.stencil);
    const Solution solution = iterate(*make_multigrid(system, 1), system.rhs, {});
    EXPECT_TRUE(solution.converged) << solution.message;
    EXPECT_LE(solution.iterations, 20) << m;  // twice the usual digit a cycle
  }
}

TEST(TunedMultigrid, SolvesAtScalesThatAFloatCannotHold) {
  const Problem problem{1, 4, 0.01, 1.0, 0.0, 1.0, 1.0, 0.0, LayerConstants{2, 2}};
  const Method method;
  const System system = assemble(problem, make_grid(problem, method.mesh, 32, 32), method.stencil);
  Solver solver(system, {"multigrid"});
  const Solution expected = solver.solve(system.rhs);
  for (const double scale : {0x1p-300, 0x1p-50, 0x1p50, 0x1p300}) {
    Array<double> rhs = system.rhs;
    for (double& value : rhs) value *= scale;
    Solution scaled = solver.solve(rhs);
    for (std::size_t k = 0; k < rhs.size(); ++k)
      rhs[k] = scaled.field.values[k] / scale - expected.field.values[k];
    EXPECT_EQ(scaled.iterations, expected.iterations) << scale;
    EXPECT_LE(max_abs(rhs), 2 * SolverOptions{}.tolerance * expected.field.max_abs()) << scale;
  }
}

TEST(TunedResidual, EqualsItsPlainTwin) {
  for_awkward_systems([](const System& system) {
    std::vector<double> line(system.grid.radius.size());
    for (int j = 0; j < system.grid.m; ++j) {
      scaled_residual_line(system, system.rhs, system.rhs, j, line);
      for (int i = 1; i < system.grid.n; ++i) {
        const std::size_t k = system.grid.index(i, j);
        double residual = system.rhs[k];
        for (const double term : row_terms<double>(system, system.rhs, i, j)) residual -= term;
        ASSERT_NEAR(line[i], residual / system.diagonal(k), 32 * unit_roundoff);  // terms below 4
      }
    }
  });
}

TEST(TunedMultigrid, RestoresTheCallersHandlingOfSubnormals) {
  ASSERT_TRUE(solve(Problem{}, 8, 8).converged);
  const volatile double tiny = 0x1p-1022;
  EXPECT_GT(tiny / 4, 0);
}

}  // namespace
}  // namespace annulus
