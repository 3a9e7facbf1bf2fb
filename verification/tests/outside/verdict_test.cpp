#include <fmt/format.h>

#include "outside/outside_fixture.hpp"

namespace annulus::verify {
namespace {

using SlowOutside = Outside;
using testing::Contains;

TEST_F(SlowOutside, ThePapersMethodPassesInAtMostSixtySolvesWithNoneTwice) {
  mock("paper", "", 4096);
  const Reply reply = run("verify --quick layers --method mock.toml --out report --format json");
  EXPECT_EQ(reply.status, 0);
  EXPECT_EQ(reply.json()["cases"][0]["uniform"], "shown");
  EXPECT_EQ(
      checks_with("pass", reply.json()),
      (std::set<std::string>{"case.exact-data", "m-matrix.sign-pattern", "m-matrix.nonsingular",
                             "maximum-principle.bounds", "maximum-principle.comparison",
                             "maximum-principle.stability", "symmetry.even-in-y",
                             "manufactured.error", "convergence.fixed-eps", "claims.order",
                             "claims.uniform-order", "eps-uniform.convergence"}));
  EXPECT_LE(std::stoi(shell("wc -l <solves").out), 60);
  EXPECT_EQ(shell("sort solves | uniq -d").out, "");
  EXPECT_EQ(kept_folders(), 0);
  EXPECT_THAT(read("report/index.html"), HasSubstr("outside solver mock"));
  EXPECT_EQ(
      shell("annulus history add nights report/run.json && annulus history check nights").status,
      0);
}

TEST_F(SlowOutside, DifferencesThatWobbleOnCoarseGridsAreNoFailure) {
  for (const auto& [subject, largest_n, uniform] :
       {std::tuple{"layers", 64, "shown"}, {"table2", 64, "not shown"}, {"table2", 128, "shown"}}) {
    mock("paper", "", largest_n);
    const Json record =
        run(fmt::format("verify --quick {} --method mock.toml --only convergence --format json",
                        subject))
            .json();
    EXPECT_THAT(checks_with("fail", record), testing::IsEmpty());
    EXPECT_EQ(record["cases"][0]["uniform"], uniform);
  }
}

TEST_F(SlowOutside, NoiseWithinTheStatedAccuracyPassesAndPastItFails) {
  const char* const checks =
      "verify --quick layers --method mock.toml --only bounds --only comparison --only symmetry "
      "--format json";
  mock("paper", "within-accuracy");
  EXPECT_EQ(run(checks).status, 0);
  mock("paper", "within-accuracy", 64, "accuracy = 1e-8");
  EXPECT_EQ(checks_with("fail", run(checks).json()).size(), 3);
}

struct OutsideDefect {
  const char *method, *defect, *subject, *check;
};

class SlowOutsideDefect : public Outside, public testing::WithParamInterface<OutsideDefect> {};

TEST_P(SlowOutsideDefect, IsCaught) {
  const auto [method, defect, subject, check] = GetParam();
  mock(method, defect, 256);
  const Reply reply = run(
      fmt::format("verify --quick {} --method mock.toml --only {} --format json", subject, check));
  EXPECT_EQ(reply.status, 1);
  EXPECT_THAT(checks_with("fail", reply.json()), Contains(check));
  EXPECT_TRUE(reply.json()["checks"][0]["value"].is_number()) << reply.out;
}

INSTANTIATE_TEST_SUITE_P(
    Slow, SlowOutsideDefect,
    testing::Values(OutsideDefect{"central", "", "layers", "m-matrix.sign-pattern"},
                    OutsideDefect{"central", "", "layers", "m-matrix.nonsingular"},
                    OutsideDefect{"paper", "overshoot", "table1", "maximum-principle.bounds"},
                    OutsideDefect{"paper", "undershoot", "layers", "maximum-principle.comparison"},
                    OutsideDefect{"paper", "tenfold-f", "table2", "maximum-principle.stability"},
                    OutsideDefect{"paper", "lopsided", "layers", "symmetry.even-in-y"},
                    OutsideDefect{"paper", "more-diffusion", "layers", "manufactured.error"},
                    OutsideDefect{"paper", "more-diffusion", "table2", "claims.order"},
                    OutsideDefect{"paper", "wavering", "table2", "convergence.fixed-eps"},
                    OutsideDefect{"uniform-upwind", "", "table2", "claims.uniform-order"},
                    OutsideDefect{"uniform-upwind", "", "layers", "eps-uniform.convergence"},
                    OutsideDefect{"uniform-upwind", "", "table2", "eps-uniform.convergence"}));

TEST_F(SlowOutside, AFalseClaimFailsAsItDoesInAMethodFile) {
  mock("samarskii", "", 256, "[claims]\nuniform_order = 2\nlog_power = 2");
  EXPECT_EQ(run("verify --quick layers --method mock.toml --only claims.uniform-order").status, 1);
}

TEST_F(SlowOutside, EveryTermIsExercisedOrSaidNotToBe) {
  const std::string command = "verify --quick layers --method mock.toml --only claims.order";
  mock("paper", "no-b");
  EXPECT_THAT(run(command + " --format json").json()["diagnosis"][0].dump(),
              HasSubstr("b is left out"));
  mock("paper", "no-vy");
  EXPECT_THAT(run(command).out, AllOf(HasSubstr("Not tested, since the flow lacks it"),
                                      HasSubstr("vy"), HasSubstr("could not have seen")));
}

TEST_F(SlowOutside, AnUnresolvedWallLayerIsBlamedOnTheSolversMesh) {
  mock("uniform-upwind");
  EXPECT_THAT(run("verify --quick layers --method mock.toml --only eps-uniform.convergence").out,
              HasSubstr("Grade its mesh"));
}

TEST_F(Outside, TheAdapterCheckNamesTheMistake) {
  mock("paper");
  EXPECT_THAT(run("methods --check mock.toml").out,
              AllOf(HasSubstr("mock: pass"), HasSubstr("is an M-matrix")));
  for (const auto& [defect, cause] : {std::pair{"negated-f", "f has the wrong sign"},
                                      {"no-b", "b is left out"},
                                      {"no-vy", "vy is left out"},
                                      {"no-curvature", "u_r / r"},
                                      {"fixed-n", "does not fall with n"},
                                      {"no-outer", "u is 0 on the outer circle"},
                                      {"no-diffusion-factor", "eps is taken to be 1"},
                                      {"zeros", "gave 0 at every point"}}) {
    mock("paper", defect);
    const Reply reply = run("methods --check mock.toml");
    EXPECT_EQ(reply.status, 1);
    EXPECT_THAT(reply.out, HasSubstr(cause));
  }
  script(R"sh((cd "$home"; annulus_mock_solver paper "$1"); sort -g -o values.txt values.txt)sh");
  EXPECT_THAT(run("methods --check script.toml").out, HasSubstr("keep the order of points.txt"));
  script(R"sh((cd "$home"; annulus_mock_solver paper "$1"); echo matrix >matrix.mtx)sh");
  EXPECT_THAT(run("methods --check script.toml").out,
              AllOf(HasSubstr("FAIL"), HasSubstr("matrix.mtx:1")));
  write("absent.toml", "[external]\ncommand = ['./absent']");
  expect_refusal("methods --check absent.toml", "cannot start");
}

TEST_F(SlowOutside, AnAuditTellsNoiseFromChangeAndFromABreak) {
  const auto record = [&](const char* name, const char* defect) {
    mock("paper", defect, 32);
    ASSERT_EQ(run(fmt::format("audit record hemker --method mock.toml --out {}", name)).status, 0);
  };
  const auto compared = [&](const char* name) {
    return run(fmt::format("audit compare old {} --format json --picture {}.png", name, name))
        .json();
  };
  record("old", "");
  EXPECT_EQ(shell("sort solves | uniq -d").out, "");
  record("noisy", "within-accuracy");
  record("new", "overshoot");
  EXPECT_EQ(compared("old")["verdict"], "identical");
  EXPECT_EQ(compared("noisy")["verdict"], "rounding");
  EXPECT_EQ(compared("new")["verdict"], "broken");
  EXPECT_EQ(compared("new")["first_stage"], "solution");
  EXPECT_THAT(read("new.png"), testing::StartsWith("\x89PNG"));
  ASSERT_EQ(run("audit record hemker --out own").status, 0);
  EXPECT_EQ(compared("own")["first_stage"], "study");
}

}  // namespace
}  // namespace annulus::verify
