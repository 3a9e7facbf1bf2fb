#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <random>

#include "checks/case_verdict.hpp"
#include "checks/check.hpp"
#include "support/testing.hpp"

namespace annulus::verify {
namespace {

/// Lengths times `length`, speeds times `speed`, u as c u + d, and y times `mirror`.
struct Rescaling {
  double length = 1, speed = 1, c = 1, d = 0, mirror = 1;
};

/// The formulas are in X, Y, and `D` for the outer distance over eps, all in the original units.
Case rescaled(const std::string& a, const std::string& f, const std::string& inner,
              const std::string& exact, const Rescaling& s) {
  std::string text = fmt::format(
      "[domain]\ninner_radius = '{0}'\nouter_radius = '4 * {0}'\n[define]\nX = 'x / {0}'\nY = '{1} "
      "* y / {0}'\n"
      "D = 'outer_distance * {2} / eps'\n[equation]\na = '{2} * ({3})'\n",
      s.length, s.mirror, s.speed, a);
  if (exact.empty()) {
    text += fmt::format("f = '{} * ({})'\n[boundary]\ninner = '{} * ({}) + {}'\nouter = '{}'",
                        s.c * s.speed / s.length, f, s.c, inner, s.d, s.d);
  } else {
    text += fmt::format("[exact]\nu = '{} * ({}) + {}'", s.c, exact, s.d);
  }
  return parse_case(text, "c");
}

std::vector<std::string> statuses(const Case& subject, const Method& method) {
  Harness harness(subject, Pipeline{method}, {}, Background::removed);
  harness.spare_refinements = 0;
  const std::vector<Outcome> outcomes = run_selected(harness);
  std::vector<std::string> found{uniformity_names.at(
      static_cast<std::size_t>(case_verdict(harness, outcomes).uniformity.verdict))};
  for (const Outcome& outcome : outcomes)
    found.push_back(outcome.result.name + " " + to_text(outcome.result.status));
  return found;
}

struct Family {
  const char *name, *a, *f, *inner, *exact, *mesh;
};

using Invariance = testing::TestWithParam<Family>;

TEST_P(Invariance, KeepsEveryStatusUnderSeededChangesOfUnitsOffsetAndMirror) {
  const auto& [name, a, f, inner, exact, mesh] = GetParam();
  const Method method{built_in_mesh(mesh)};
  const std::vector<std::string> expected = statuses(rescaled(a, f, inner, exact, {}), method);
  const std::string_view label = name;
  std::seed_seq seed(label.begin(), label.end());
  std::mt19937 random(seed);
  const auto power = [&](double most) {
    return std::pow(10, most * (static_cast<double>(random()) / 0x1p31 - 1));
  };
  for (const double sign : {1, -1}) {
    const double c = sign * power(8);
    const Rescaling s{power(6), power(6), c, 1e3 * c * power(2), -sign};
    EXPECT_EQ(statuses(rescaled(a, f, inner, exact, s), method), expected)
        << fmt::format("{} {} {} {}", s.length, s.speed, s.c, s.d);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Verdicts, Invariance,
    testing::Values(Family{"layer", "1", "0", "max(-2*X - 1, 0)^4", "", "shishkin"},
                    Family{"missed_layer", "1", "0", "max(-2*X - 1, 0)^4", "", "uniform"},
                    Family{"lopsided_source", "2 + Y/3", "max(1 - (Y - 2.5)^2, 0)^3", "0", "",
                           "shishkin"},
                    Family{"hot_cylinder", "1", "0", "1", "", "shishkin"},
                    Family{"manufactured", "1", "", "",
                           "sin(Y) + max(X/2 - 1, 0)^4 * exp(-max(X, 0)/4 * D)", "shishkin"}),
    [](const auto& value) { return value.param.name; });

struct Judged {
  CaseVerdict verdict;
  std::string failures;
};

Judged judged(const std::string& rest, const std::vector<std::string>& only = {}) {
  Harness harness(case_from(rest), {}, {.only = only}, Background::removed);
  const std::vector<Outcome> outcomes = run_selected(harness);
  Judged result{case_verdict(harness, outcomes), ""};
  for (const Outcome& outcome : outcomes) {
    if (outcome.result.status == Status::fail) result.failures += diagnosis(outcome.result);
  }
  return result;
}

TEST(CaseVerdicts, EstimateTheConstantsFromTheFlowAtEachLayer) {
  const Judged channel =
      judged("[equation]\na = '1.01 - (y/4)^2'\n[boundary]\ninner = 'max(-2*cos(theta) - 1, 0)^4'");
  EXPECT_EQ(channel.failures, "");
  // 2 / (a cos 60 degrees), with a = 0.96 there, as far as the survey grid can tell.
  EXPECT_NEAR(channel.verdict.constants.value_or(LayerConstants{}).inner, 4.15, 0.15);
}

TEST(CaseVerdicts, NameTheConstantThatIsTooSmallAndOneThatWillDo) {
  const std::string text =
      "[equation]\na = 1\n[boundary]\ninner = 'max(-2*cos(theta) - 1, "
      "0)^4'\n[mesh]\nouter_constant = 0.01\ninner_constant = ";
  const Judged thin = judged(text + "0.4", {"layer-width"});
  EXPECT_THAT(thin.failures,
              AllOf(HasSubstr("mesh.inner_constant is 0.4, and would need to be about 1.1"),
                    Not(HasSubstr("outer_constant"))));
  EXPECT_EQ(thin.verdict.uniformity.verdict, Uniformity::refuted);
  EXPECT_EQ(judged(text + "1.1", {"layer-width"}).failures, "");
}

TEST(CaseVerdicts, RefuteAnErrorThatGrowsAsEpsFalls) {
  const Judged wide = judged(
      "[equation]\na = 1\nb = 1\n[exact]\nu = 'exp(-(r - R1) / sqrt(eps))'\n[case]\nsmallest_eps = "
      "'2^-20'",
      {"eps-uniform.convergence"});
  EXPECT_THAT(wide.failures, HasSubstr("does not level off"));
}

TEST(CaseVerdicts, SeeAnInteriorLayerBetweenTheProbes) {
  EXPECT_THAT(judged("[equation]\na = 1\n[exact]\nu = 'tanh((y - 2.2) / sqrt(eps))'",
                     {"eps-uniform.convergence"})
                  .failures,
              HasSubstr(": fail"));
}

TEST(SlowCaseVerdicts, RefuteDifferencesThatFallTowardsAPlateau) {
  EXPECT_THAT(judged("[equation]\na = 1\n[boundary]\nouter = 'if(x < 0, max(1 - (y/0.8)^2, 0)^4 * "
                     "(1 + tanh(y/sqrt(eps)))/2, 0)'",
                     {"eps-uniform.convergence"})
                  .failures,
              HasSubstr("interior layer"));
}

TEST(SlowCaseVerdicts, ReportUniformityWhereNoClaimBindsAndFailWhereOneDoes) {
  const std::string cylinder = "[equation]\na = 1\n[boundary]\ninner = 1\n";
  const Judged free = judged(cylinder, {"uniform"});
  EXPECT_EQ(free.failures, "");
  EXPECT_EQ(free.verdict.uniformity.verdict, Uniformity::refuted);
  EXPECT_THAT(free.verdict.uniformity.reason, HasSubstr("characteristic points"));
  EXPECT_THAT(judged(cylinder + "[case]\nuniform = true", {"eps-uniform.convergence"}).failures,
              HasSubstr("characteristic points"));
}

TEST(CaseVerdicts, FindAnFOrBoundaryDataATenthOfAPerCentOff) {
  const std::string exact = "[exact]\nu = 'x^2 + y^2'\n[equation]\na = 1\n";
  EXPECT_EQ(judged(exact + "f = '2*x - 4*eps'\n[boundary]\nouter = 16", {"case."}).failures, "");
  EXPECT_THAT(judged(exact + "f = '1.001 * (2*x - 4*eps)'", {"case."}).failures,
              HasSubstr("equation.f is off"));
  EXPECT_THAT(judged(exact + "[boundary]\nouter = 16.016", {"case."}).failures,
              HasSubstr("boundary.outer is off"));
}

TEST(BuiltInCases, SkipTheseChecksAndNoOthers) {
  const std::string no_exact = "case.exact-data manufactured.truncation manufactured.error";
  const std::string no_tables = " published.orders published.differences";
  const std::string unpublished = " reference.values" + no_tables;
  const std::string papers =
      " maximum-principle.barrier maximum-principle.stability maximum-principle.layer-decay";
  const std::map<std::string, std::string> expected{
      {"cylinder", "case.assumptions case.exact-data mesh.layer-width" + papers +
                       " manufactured.truncation manufactured.error claims.uniform-order "
                       "eps-uniform.convergence eps-uniform.layers eps-uniform.settled" +
                       no_tables},
      {"hemker-wake",
       "case.assumptions case.exact-data mesh.layer-width manufactured.truncation "
       "manufactured.error claims.uniform-order eps-uniform.convergence eps-uniform.layers" +
           no_tables},
      {"interior-layer",
       "case.assumptions mesh.layer-width symmetry.even-in-y claims.uniform-order "
       "eps-uniform.convergence eps-uniform.layers" +
           unpublished},
      {"radial", "case.assumptions" + papers + " eps-uniform.settled" + no_tables},
      {"rotating", "case.assumptions mesh.layer-width" + papers +
                       " symmetry.even-in-y eps-uniform.layers eps-uniform.settled" + unpublished},
      {"spiral",
       "case.assumptions" + papers + " symmetry.even-in-y eps-uniform.settled" + unpublished},
      {"example1", no_exact + unpublished},
      {"example2", no_exact + unpublished},
      {"hemker",
       "case.assumptions mesh.layer-width maximum-principle.layer-decay eps-uniform.convergence "
       "eps-uniform.layers eps-uniform.settled" +
           unpublished},
      {"layers", "case.assumptions" + unpublished},
      {"smooth",
       "case.assumptions mesh.layer-width symmetry.even-in-y eps-uniform.layers" + unpublished},
      {"table1", no_exact + " reference.values"},
      {"table2",
       "case.exact-data symmetry.even-in-y manufactured.truncation manufactured.error "
       "reference.values"}};
  for (const std::string& name : built_in_case_names()) {
    std::vector<std::string> skipped;
    for (const CheckResult& result : run_checks(load_case(name), {})) {
      if (result.status == Status::skip) skipped.push_back(result.name.substr(name.size() + 1));
    }
    EXPECT_EQ(fmt::format("{}", fmt::join(skipped, " ")), expected.at(name)) << name;
  }
}

}  // namespace
}  // namespace annulus::verify
