// A check of your own, a study, and one set-up for many proved solves.
#include <annulus/certify.hpp>
#include <annulus/verify/gtest.hpp>
#include <annulus/verify/study.hpp>
#include <cmath>

namespace {

using namespace annulus;
using namespace annulus::verify;

// Heat from the inner circle goes downstream, so none may reach the far upstream side.
void measure_upstream_heat(Experiment& experiment, Finding& finding) {
  for (const double eps : {1e-3, 1e-9}) {
    const auto solution = experiment.solution(eps, 64, 64);
    finding.observe(std::abs(solution->field.at(-3, 0)) / solution->field.max_abs());
  }
}

// NOLINTNEXTLINE(cert-err58-cpp): GoogleTest's own macros register before main too.
[[maybe_unused]] const bool registered = register_check(
    "Wake",
    {"wake.cold-upstream", "No heat travels against the flow.", "U at (-3, 0), over max|U|",
     at_most(1e-9, "the solver's accuracy"), measure_upstream_heat},
    Method{}, {"table2", "example2"});

TEST(Example, FindsThatTheDifferencesFall) {
  const Study study = double_mesh_study(load_case("table1"), Method{}, {1, 1e-6}, {64, 128});
  EXPECT_GT(orders(study.uniform()).at(64), 0);
}

TEST(Example, ProvesEachOfSeveralSolves) {
  Problem problem = load_case("table2").problem(1e-4);
  const Method method;
  const System system = assemble(problem, make_grid(problem, method.mesh, 64, 64), method.stencil);
  Solver solver(system);
  for (const double heat : {1.0, 20.0, 300.0}) {
    problem.inner = heat;
    const Array<double> rhs = assemble_rhs(problem, system.grid);
    EXPECT_LE(certify(solver, rhs, solver.solve(rhs).field).bound, 1e-9 * heat);  // the promise
  }
}

}  // namespace
