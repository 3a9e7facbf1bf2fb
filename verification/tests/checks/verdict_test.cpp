#include <cmath>

#include "annulus/certify.hpp"
#include "checks/registry.hpp"
#include "files/text_file.hpp"
#include "numbers/numeric.hpp"
#include "solvers/fifty_digits.hpp"
#include "support/testing.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

using testing::Contains;
using testing::IsEmpty;
using testing::IsSupersetOf;

std::vector<std::string> failures(const Case& subject, const char* mesh, const char* stencil,
                                  const std::vector<std::string>& only = {}) {
  std::vector<std::string> names;
  for (const CheckResult& result :
       run_checks(subject, {built_in_mesh(mesh), built_in_stencil(stencil)}, {.only = only})) {
    if (is_red(result.status)) names.push_back(result.name.substr(subject.name.size() + 1));
  }
  return names;
}

CheckResult only_check(const Case& subject, const std::string& name, const Method& method = {}) {
  return run_checks(subject, method, {.only = {name}}).at(0);
}

class UsersCase : public testing::TestWithParam<std::string> {
 protected:
  Case subject = load_case(ANNULUS_SOURCE_DIR "/verification/tests/cases/" + GetParam() + ".toml");
};

TEST_P(UsersCase, PassesThePapersMethod) {
  EXPECT_THAT(failures(subject, "shishkin", "upwind"), IsEmpty());
  EXPECT_EQ(only_check(subject, "case.assumptions").status, Status::pass);
}

TEST_P(UsersCase, PassesBakhvalovShishkin) {
  EXPECT_THAT(failures(subject, "bakhvalov-shishkin", "upwind"), IsEmpty());
}

TEST_P(UsersCase, FailsTheUniformMeshOnEpsUniformity) {
  EXPECT_THAT(failures(subject, "uniform", "upwind", {"eps-uniform.layers"}),
              Contains("eps-uniform.layers"));
}

TEST_P(UsersCase, FailsTheCentralStencilOnSignsAndTheMaximumPrinciple) {
  EXPECT_THAT(
      failures(subject, "shishkin", "central", {"m-matrix", "bounds", "comparison", "inverse"}),
      IsSupersetOf({"m-matrix.sign-pattern", "maximum-principle.bounds",
                    "maximum-principle.comparison", "maximum-principle.inverse"}));
}

INSTANTIATE_TEST_SUITE_P(Verdicts, UsersCase,
                         testing::Values("source", "reaction", "narrow_wake", "small_hole",
                                         "faint_layer", "strong_flow", "uneven_flow",
                                         "slow_upstream", "slow_downstream"),
                         [](const auto& value) { return value.param; });

TEST(Verdicts, TheSolverIsAccurateWhicheverHalfHoldsTheData) {
  for (const std::string half : {"upper", "lower"}) {
    const Case lopsided =
        load_case(ANNULUS_SOURCE_DIR "/verification/tests/cases/" + half + "_source.toml");
    EXPECT_THAT(failures(lopsided, "shishkin", "upwind", {"solvers."}), IsEmpty()) << half;
  }
}

TEST(Verdicts, EstimatedConstantsCoverLayersAtAShallowAngle) {
  const Case grazing = load_case(ANNULUS_SOURCE_DIR "/verification/tests/cases/grazing_flow.toml");
  EXPECT_EQ(only_check(grazing, "mesh.layer-width").status, Status::pass);
}

TEST(Verdicts, TheFittedStencilPassesButCannotSaveAUniformMesh) {
  EXPECT_THAT(failures(load_case("layers"), "shishkin", "fitted"), IsEmpty());
  EXPECT_THAT(failures(load_case("layers"), "uniform", "fitted", {"eps-uniform.convergence"}),
              Not(IsEmpty()));
}

TEST(Verdicts, AUniformMeshFailsOnlyItsOwnClaimOnACaseWithoutLayers) {
  EXPECT_THAT(failures(load_case("smooth"), "uniform", "upwind"),
              testing::ElementsAre("claims.uniform-order"));
}

TEST(Verdicts, ACaseThatBreaksTheAssumptionsIsToldSo) {
  for (const auto& [data, cause] : {std::pair{"f = 1", "characteristic points"},
                                    {"f = 'max(abs(y) - 3, 0)'", "characteristic points"},
                                    {"[boundary]\ninner = 'theta < 0.5'", "jump at theta"},
                                    {"f = 'hypot(x + 2.5, y) < 0.5'", "f jumps at"},
                                    {"f = 'max(0.25 - y^2, 0)^2 * (10 * sin(x) + 0.1 * (x > 2))'",
                                     "f jumps at (x, y) = (2,"}}) {
    for (const char* name : {"case.assumptions", "eps-uniform.convergence"}) {
      const CheckResult result =
          only_check(case_from(std::string("[equation]\na = 1\n") + data), name);
      EXPECT_EQ(result.status, Status::skip);
      EXPECT_THAT(result.detail, HasSubstr(cause));
    }
  }
}

TEST(Verdicts, AWrongSourceFailsTheManufacturedChecks) {
  const Case wrong = case_from("[equation]\na = 1\nf = '2*x - eps'\n[exact]\nu = 'x^2'");
  EXPECT_THAT(failures(wrong, "shishkin", "upwind", {"manufactured", "case."}), testing::SizeIs(3));
  for (const char* name : {"case.exact-data", "manufactured.error"})
    EXPECT_THAT(diagnosis(only_check(wrong, name)), HasSubstr("equation.f is off"));
}

TEST(Verdicts, ACounterexampleIsShrunk) {
  const CheckResult result =
      only_check(load_case("table1"), "comparison", {.stencil = built_in_stencil("central")});
  EXPECT_THAT(result.detail, HasSubstr("shrunk to 1 point source"));
  EXPECT_LE(result.worst.value_or(Location{1, 99, 0, 0, 0, 0, 0, ""}).n, 8);
}

TEST(Threads, DoNotChangeTheChecks) {
  const auto values = [](int threads) {
    std::vector<std::string> texts;
    for (const CheckResult& result : run_checks(load_case("table1"), {}, {.threads = threads})) {
      texts.push_back(diagnosis(result));
    }
    return texts;
  };
  EXPECT_EQ(values(1), values(3));
}

TEST(Certificate, BoundsTheErrorOfASpoiltSolution) {
  for (const double eps : {1.0, 0x1p-10, 0x1p-100}) {
    const Problem problem = load_case("table1").problem(eps);
    const System system = Stages{}.system(problem, 16, 9);
    const Field exact = solve_stored_precisely(system);
    Solver solver(system, {});
    for (const int i : {0, 1, 8, 15}) {
      Field spoilt = exact;
      spoilt.values[system.grid.index(i, 4)] += 1e-6;
      const double bound = certify(solver, system.rhs, spoilt).bound;
      EXPECT_GE(bound, 1e-6 - 2e-15);  // `exact` and the sum are rounded, at values below 10
      EXPECT_LE(bound, 2.1e-6);        // a boundary error counts twice
    }
  }
}

TEST(Hemker, GivesTheValuesOfAnIndependentSum) {
  // Derived: twelve digits from a separate evaluation of the series.
  const Function u = load_case("hemker").exact(1);
  EXPECT_NEAR(value_at(u, 1.5, two_pi / 4), 0.675936190379, 1e-12);
  EXPECT_NEAR(value_at(u, 1.5, two_pi / 2), 0.484769169149, 1e-12);
  for (const double theta : {0.0, 2.0, 3.0}) {
    EXPECT_NEAR(value_at(load_case("hemker").exact(0x1p-6), 1, theta), 1,
                1e-13);  // 32 roundings in exp(kx)
  }
}

TEST(ExactError, SeesTheLayerThatTheNodesOfAUniformMeshMiss) {
  const auto error = [](const char* mesh) {
    return exact_error_study(load_case("layers"), {built_in_mesh(mesh)}, {0x1p-20}, {64})
        .uniform()
        .at(64);
  };
  // Derived: an independent implementation, with other probes, gives 1.00 and 0.160.
  EXPECT_NEAR(error("uniform"), 1, 0.005);
  EXPECT_NEAR(error("shishkin"), 0.160, 0.016);
}

TEST(Manual, ListsEveryCheckAndNoNameHidesAnother) {
  const std::string page = read_text(ANNULUS_SOURCE_DIR "/docs/checks.md", 1U << 20U);
  for (const BuiltInCheck& check : all_checks()) {
    const std::string& name = check.name;
    EXPECT_THAT(page, HasSubstr("| `" + name + "` | " + name_of(check.scope, scope_names) + " |"));
    EXPECT_THAT(check_names(), Contains(HasSubstr(name)).Times(1));
  }
}

}  // namespace
}  // namespace annulus::verify
