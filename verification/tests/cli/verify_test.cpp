#include "support/testing.hpp"

namespace annulus::verify {
namespace {

using Verify = Program;

TEST_F(Verify, WritesTheRunRecordThatItPrints) {
  const Reply reply = shell(
      "ANNULUS_MACHINE=rig annulus verify table1 --quick --only published --out a/b --format json");
  EXPECT_EQ(reply.status, 0);
  EXPECT_EQ(read("a/b/run.json"), reply.out);
  const Json record = reply.json();
  EXPECT_EQ(record["machine"], "rig");
  EXPECT_THAT(record["time"].get<std::string>(), testing::MatchesRegex("2...-..-..T..:..:..Z"));
  EXPECT_EQ(record["checks"][0]["name"], "table1/published.orders");
  EXPECT_EQ(record["checks"][0]["status"], "pass");
  EXPECT_EQ(record["checks"][0]["limit"], 1e-4);
  EXPECT_EQ(record["measurements"][0]["kind"], "exact");
}

TEST_F(Verify, RefusesAnUnknownInstructionSet) {
  const Reply reply = shell("ANNULUS_ISA=avx3 annulus verify table1 --quick");
  EXPECT_EQ(reply.status, 2);
  EXPECT_THAT(reply.err, testing::HasSubstr("ANNULUS_ISA"));
  EXPECT_THAT(reply.err, testing::HasSubstr("avx2"));
}

TEST_F(Verify, DiagnosesAFailureWithACommandThatRepeatsIt) {
  write("my case's.toml", annulus("cases table2").out);
  const Reply reply =
      annulus("verify --quick \"my case's.toml\" --stencil central --only m-matrix --format json");
  EXPECT_EQ(reply.status, 1);
  const Reply again = shell(reply.json()["checks"][0]["repeat"].get<std::string>());
  EXPECT_EQ(again.status, 1);
  EXPECT_THAT(again.out,
              AllOf(HasSubstr("No off-diagonal entry"), HasSubstr("at most 0: signs are exact"),
                    HasSubstr("(i, j, r, theta) = "), HasSubstr("0 passed, 1 failed, 0 skipped")));
}

TEST_F(Verify, IsNotGreenWhenNothingWasChecked) {
  expect_refusal("verify table1 --only m-matrix.sing-pattern",
                 "did you mean 'm-matrix.sign-pattern'?");
  write("table1.toml", annulus("cases table1").out);  // a user's file has no stored numbers
  EXPECT_EQ(annulus("verify table1.toml --only published").status, 1);
}

constexpr const char* plain_case =
    "[domain]\ninner_radius = 1\nouter_radius = 4\n[equation]\na = 1\n[boundary]\ninner = "
    "'max(-2*cos(theta) - 1, 0)^4'\n";

TEST_F(Verify, IsNotGreenOnTheOneCheckThatCannotFail) {
  EXPECT_EQ(annulus("verify table1 --only case.assumptions").status, 1);
}

TEST_F(Verify, SaysInOneLineWhatAPassingCaseShows) {
  write("plain.toml", plain_case);
  const Reply reply = annulus("verify --quick plain.toml --eps 1e-5");
  EXPECT_EQ(reply.status, 0);
  EXPECT_THAT(reply.out, testing::ContainsRegex(
                             "\nplain +[0-9]+ pass +yes, order 0.[0-9]+ +yes, order 0.[0-9]+\n"));
  EXPECT_THAT(reply.out, AllOf(HasSubstr("At eps = 1e-05 and N = 256"), HasSubstr("\nPASS: ")));
  EXPECT_THAT(annulus("verify --quick plain.toml -v").out,
              testing::ContainsRegex("pass +plain/mesh.geometry"));
  expect_refusal("verify hemker --eps 1e-5", "smallest_eps");
}

TEST_F(Verify, GivesNoMeshConstantsWhereTheCaseStatesAWidth) {
  write("plain.toml", plain_case);
  write("wide.toml", std::string(plain_case) + "[mesh]\ninner_width = '9 * eps * ln(N)'\n");
  const Json cases =
      annulus("verify --quick plain.toml wide.toml --only m-matrix --format json").json()["cases"];
  EXPECT_THAT(cases[0].dump(), HasSubstr("3.89"));
  EXPECT_THAT(cases[1].dump(), Not(HasSubstr("3.89")));
}

TEST_F(Verify, ReportsTheOtherCasesWhenOneIsBad) {
  write("plain.toml", plain_case);
  write("overflows.toml",
        "[domain]\ninner_radius = 1\nouter_radius = 4\n[equation]\na = 1\nf = 'exp(x/eps)'");
  const Reply reply = annulus(
      "verify overflows.toml missing.toml plain.toml --quick --only solvers --out r --format json");
  EXPECT_EQ(reply.status, 2);
  EXPECT_THAT(reply.err,
              AllOf(HasSubstr("overflows.toml:6:1"), HasSubstr("missing.toml: cannot read")));
  EXPECT_EQ(reply.json()["cases"][1]["uniform"], "not shown");
  EXPECT_EQ(reply.json()["checks"][0]["name"], "plain/solvers.agreement");
  EXPECT_THAT(read("r/junit.xml"), HasSubstr("failures=\"2\""));
  EXPECT_THAT(read("r/index.html"), HasSubstr("<header class=\"bad\">"));
  EXPECT_EQ(shell("annulus history add nights r/run.json && annulus history check nights").status,
            1);
}

TEST_F(Verify, TakesAMethodWhoseClaimsOutlastAnOverriddenPart) {
  write("my method.toml", annulus("methods samarskii").out);
  const std::string command =
      "verify table2 --quick --only claims.order --format json --method 'my method.toml'";
  const Reply own = annulus(command);
  EXPECT_EQ(own.status, 0);
  EXPECT_EQ(own.json()["claims"]["order"], 2);
  const Reply overridden = annulus(command + " --stencil upwind");
  EXPECT_EQ(overridden.status, 1);
  EXPECT_EQ(shell(overridden.json()["checks"][0]["repeat"].get<std::string>()).status, 1);
  EXPECT_GE(annulus("methods --format json").json()["methods"].size(), 12);
  expect_refusal("solve table1 --eps 1 -n 8 --method samarski", "did you mean 'samarskii'?");
}

#ifndef __SANITIZE_ADDRESS__
TEST_F(Verify, LosesNoOtherResultToASolveThatDoesNotFit) {
  const Reply reply = shell(
      "ulimit -v 420000; MALLOC_ARENA_MAX=1 OPENBLAS_NUM_THREADS=1 annulus verify table1 --only "
      "m-matrix --only published.orders --format json");
  EXPECT_EQ(reply.status, 1) << reply.err;
  EXPECT_EQ(reply.json()["checks"][0]["status"], "pass");
  EXPECT_THAT(reply.json()["checks"][2]["detail"].get<std::string>(), HasSubstr("memory"));
}
#endif

TEST_F(Verify, ListsItsChecks) {
  EXPECT_EQ(
      annulus("verify --list --only 'm-matrix*pattern' --format json").json()["checks"].size(), 1);
}

TEST_F(Verify, CertifiesASolveOrSaysWhyNot) {
  const Json proved = annulus("solve table1 --eps 2^-6 -n 256 --certify --format json").json();
  EXPECT_GT(proved["error_bound"], 0);
  EXPECT_LE(proved["error_bound"], 1e-9 * proved["max"].get<double>());
  const Reply central =
      annulus("solve table1 --eps 2^-6 -n 16 --certify --stencil central --format json");
  EXPECT_EQ(central.status, 3);
  EXPECT_TRUE(central.json()["error_bound"].is_null());
  EXPECT_THAT(central.err, HasSubstr("lacks the M-matrix signs"));
}

}  // namespace
}  // namespace annulus::verify
