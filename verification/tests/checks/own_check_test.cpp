#include <cmath>

#include "annulus/verify/check.hpp"
#include "support/testing.hpp"

namespace annulus::verify {
namespace {

Check at_most_one(const std::function<void(Experiment&, Finding&)>& run) {
  return {"mine", "It is small.", "its size", at_most(1, "why"), run};
}

Status status_of_figures(const std::vector<double>& figures) {
  const Check check = at_most_one([&](Experiment& /*experiment*/, Finding& finding) {
    for (const double figure : figures) finding.observe(figure);
  });
  return run_check(check, load_case("table2")).status;
}

TEST(OwnCheck, IsJudgedOnItsWorstFigure) {
  EXPECT_EQ(status_of_figures({0.5, 1}), Status::pass);
  EXPECT_EQ(status_of_figures({2, 0.5}), Status::fail);
  EXPECT_EQ(status_of_figures({0.5, std::nan(""), 0.7}), Status::fail);
  EXPECT_EQ(status_of_figures({}), Status::fail);
}

TEST(OwnCheck, FailsOnASolveThatDoesNotConverge) {
  const Check check = at_most_one([](Experiment& experiment, Finding& finding) {
    finding.observe(0);
    finding.observe(experiment.solution(0x1p-10, 16, 16)->field.max() / 2);
  });
  EXPECT_EQ(run_check(check, load_case("table2")).status, Status::pass);
  const CheckResult result =
      run_check(check, load_case("table2"),
                {.stencil = built_in_stencil("central"), .solver = {"multigrid"}});
  EXPECT_THAT(diagnosis(result),
              AllOf(HasSubstr("table2/mine: fail"), HasSubstr("multigrid failed")));
}

TEST(OwnCheck, IsSkippedBeforeItRuns) {
  Check check = at_most_one([](Experiment& /*experiment*/, Finding& /*finding*/) { FAIL(); });
  check.why_skipped = [](const Case& subject, const Method& /*method*/) {
    return "not " + subject.name;
  };
  const CheckResult result = run_check(check, load_case("smooth"));
  EXPECT_EQ(result.status, Status::skip);
  EXPECT_EQ(result.detail, "not smooth");
}

TEST(OwnMethod, IsNotThePapersWhateverItsName) {
  Method method{built_in_mesh("uniform")};
  method.mesh.name = "shishkin";
  EXPECT_EQ(run_checks(load_case("table1"), method, {.only = {"published.orders"}}).at(0).status,
            Status::skip);
}

}  // namespace
}  // namespace annulus::verify
