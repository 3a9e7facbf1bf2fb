#include <rapidcheck.h>

#include <cmath>
#include <cstdlib>

#include "annulus/error.hpp"
#include "numbers/numeric.hpp"
#include "solver/iteration.hpp"
#include "solver/refinement.hpp"
#include "solver_helpers.hpp"

namespace annulus {
namespace {

/// A rough problem with every term present.
Problem rough_problem(double eps, double inner_radius, double width, double b) {
  return {inner_radius,
          inner_radius + width,
          eps,
          [](const Point& p) { return 2 + std::sin(3 * p.theta + p.r); },
          b,
          [](double x, double y) { return y > 0.3 * x ? 1.0 : -2.0; },
          [](const Point& p) { return p.theta; },
          -1.0,
          LayerConstants{3, 5}};
}

double distance(const Field& a, const Field& b) {
  double largest = 0;
  for (std::size_t k = 0; k < a.values.size(); ++k)
    largest = worse(largest, std::abs(a.values[k] - b.values[k]));
  return largest / b.max_abs();
}

System rough_system(double eps, int n, const char* stencil = "upwind") {
  const Problem problem = rough_problem(eps, 1, 3, 0);
  return assemble(problem, make_grid(problem, built_in_mesh("shishkin"), n, n),
                  built_in_stencil(stencil));
}

TEST(Solvers, AgreeOnSeededRandomProblems) {
  setenv("RC_PARAMS", "seed=2017 max_success=120", /*overwrite=*/0);
  const auto pick = [](int low, int high) {
    return *rc::gen::resize(100, rc::gen::inRange(low, high + 1));
  };
  const auto property = [&] {
    const double eps = std::ldexp(1.0, pick(0, 1) == 0 ? pick(-12, 4) : pick(-100, 0));
    const Problem problem =
        rough_problem(eps, std::ldexp(1.0, pick(-6, 4)), std::ldexp(1.0, pick(-4, 5)),
                      *rc::gen::element(0.0, 0.5, 1e4));
    const int n = 4 * pick(1, 10);
    const int m = pick(4, 70);
    Method method{
        built_in_mesh(*rc::gen::element<std::string>("shishkin", "uniform", "bakhvalov-shishkin")),
        built_in_stencil(*rc::gen::element<std::string>("upwind", "fitted")),
        {"umfpack"}};
    const Solution direct = solve(problem, n, m, method);
    RC_ASSERT(direct.message.empty());
    for (const char* name : {"multigrid", "bicgstab", "gmres"}) {
      method.solver.name = name;
      const Solution solution = solve(problem, n, m, method);
      RC_ASSERT(solution.message == std::string());
      RC_ASSERT(distance(solution.field, direct.field) <= 1e-9);  // the solvers' promise
    }
  };
  EXPECT_TRUE(rc::check(property));
}

TEST(Solvers, HandleZeroConstantTinyAndHugeData) {
  for (const char* name : {"multigrid", "umfpack", "bicgstab", "gmres"}) {
    for (const double value : {0.0, 1.0, 1e-250, -1e250}) {
      const Problem problem{1, 4, 1e-3, 1.0, 0.0, 0.0, value, value, LayerConstants{2, 2}};
      const Solution solution = solve(problem, 16, 9, {.solver = {name}});
      ASSERT_TRUE(solution.converged) << solution.message;
      EXPECT_NEAR(solution.field.min(), value, 1e-9 * std::abs(value)) << name;  // the promise
      EXPECT_NEAR(solution.field.max(), value, 1e-9 * std::abs(value)) << name;
    }
  }
}

TEST(Solvers, SayThatTheyFailedOnANan) {
  for (const auto array : {&System::rhs, &System::inward}) {
    System system = rough_system(0.1, 8);
    (system.*array)[system.grid.index(3, 3)] = not_a_number;
    for (const char* name : {"", "multigrid", "umfpack", "bicgstab", "gmres"}) {
      const Solution solution = solve(system, {name});
      EXPECT_FALSE(solution.converged) << name;
      EXPECT_THAT(solution.message, HasSubstr("failed"));
    }
  }
}

TEST(Solvers, DoNotTrustALibraryThatClaimsSuccess) {
  class Idle final : public SparseSolver {
    int solve(std::span<const double> /*residual*/, std::span<double> /*correction*/) override {
      return 1;
    }
  };
  class Stalled final : public Iteration {
   public:
    using Iteration::Iteration;
    [[nodiscard]] double residual_norm(std::span<const double> /*rhs*/,
                                       std::span<const double> /*u*/) override {
      return 1;
    }
    Step improve(std::span<const double> /*rhs*/, std::span<double> /*u*/) override {
      return {0, 1, 1};
    }
  };
  const System system = rough_system(0.1, 8);
  Refinement idle(system, std::make_unique<Idle>());
  Stalled stalled(system);
  EXPECT_THAT(iterate(idle, system.rhs, {}).message, HasSubstr("of its residual"));
  EXPECT_THAT(iterate(stalled, system.rhs, {}).message, HasSubstr("stalled"));
}

TEST(Solvers, FallBackToUmfpackOnlyByDefault) {
  const System system = rough_system(0x1p-10, 16, "central");
  const Solution fallen_back = solve(system);
  EXPECT_TRUE(fallen_back.converged);
  EXPECT_EQ(fallen_back.solver, "umfpack");
  EXPECT_THAT(fallen_back.message, HasSubstr("multigrid does not apply"));
  EXPECT_FALSE(solve(system, {"multigrid"}).converged);
}

TEST(Threads, DoNotChangeASolution) {
  const Problem problem = rough_problem(0.01, 1, 3, 0.5);
  const Solution alone = solve(problem, 516, 517);
  ASSERT_TRUE(alone.converged);
  for (const int threads : {2, 3}) {
    EXPECT_TRUE(solve(problem, 516, 517, {.solver = {.threads = threads}}).field.values ==
                alone.field.values);
  }
}

}  // namespace
}  // namespace annulus
