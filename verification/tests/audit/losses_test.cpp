// What a record no longer shows, and what an upgrade must not be blamed for.
#include <fmt/format.h>

#include <cmath>

#include "audit/compare.hpp"
#include "history/history_fixture.hpp"
#include "text/shell_word.hpp"

namespace annulus::verify {
namespace {

using namespace regression;

TEST(AuditLosses, AreBrokenThoughEveryNumberIsTheSame) {
  CheckRunner runner;
  const AuditRecord good{.method = "m",
                         .cases = {record_case(load_case("table2"), *solver_for(Method{}), {},
                                               {.only = {"case.", "m-matrix", "barrier"}}, runner)},
                         .claims = Claims{}};
  const auto verdict = [&](const std::function<void(AuditRecord&)>& edit) {
    AuditRecord after = good;
    edit(after);
    return compare(good, after).verdict;
  };
  const auto check = [](AuditRecord& r, const char* name) -> CheckRecord& {
    return *std::ranges::find(r.cases[0].checks, std::string("table2/") + name, &CheckRecord::name);
  };
  const std::vector<std::function<void(AuditRecord&)>> losses{
      [&](AuditRecord& r) { check(r, "m-matrix.nonsingular").status = Status::skip; },
      [&](AuditRecord& r) { check(r, "m-matrix.nonsingular").limit = 1e9; },
      [&](AuditRecord& r) { check(r, "m-matrix.nonsingular").limit = std::nan(""); },
      [&](AuditRecord& r) { check(r, "maximum-principle.barrier").limit = 0.4; },
      [](AuditRecord& r) { r.cases[0].checks.clear(); },
      [](AuditRecord& r) { r.claims = Claims{.order = 0.5}; },
      [](AuditRecord& r) { r.claims = Claims{.uniform_order = 0}; },
      [](AuditRecord& r) { r.claims = Claims{.log_power = 3}; },
      [](AuditRecord& r) { r.claims = Claims{.monotone = false}; },
      [](AuditRecord& r) { r.claims = Claims{.largest_peclet = 1e9}; }};
  for (std::size_t k = 0; k < losses.size(); ++k) {
    EXPECT_EQ(verdict(losses[k]), AuditVerdict::broken) << k;
    const auto of_another_method = [&](AuditRecord& r) {
      losses[k](r);
      r.method = "another";
    };
    EXPECT_EQ(verdict(of_another_method), AuditVerdict::identical) << k;
  }
  EXPECT_EQ(verdict([&](AuditRecord& r) { check(r, "maximum-principle.barrier").limit = 0.6; }),
            AuditVerdict::identical);
  EXPECT_EQ(verdict([](AuditRecord& r) { r.claims = Claims{.order = 2, .log_power = 1}; }),
            AuditVerdict::identical);

  EXPECT_EQ(verdict([&](AuditRecord& r) {
              check(r, "m-matrix.nonsingular").status = Status::inconclusive;
            }),
            AuditVerdict::broken);

  AuditRecord empty = good;
  for (SampleRecord& sample : empty.cases[0].samples) {
    for (NodeValues& node : sample.nodes) node.fill(std::nan(""));
  }
  EXPECT_EQ(compare(empty, empty).verdict, AuditVerdict::broken);
  AuditRecord idle = good;
  for (CheckRecord& each : idle.cases[0].checks)
    each.status = each.name.ends_with("assumptions") ? Status::pass : Status::skip;
  EXPECT_EQ(compare(idle, idle).verdict, AuditVerdict::broken);
}

using SlowAuditLosses = Program;

TEST_F(SlowAuditLosses, IncludeACheckThatGoesFromSkipToFail) {
  for (const char* monotone : {"false", "true"}) {
    write("m.toml", fmt::format("[stencil]\nkind = 'central'\n[claims]\nuniform_order = "
                                "0\nlargest_peclet = 1000\nmonotone = {}",
                                monotone));
    ASSERT_EQ(annulus(fmt::format("audit record layers --method m.toml --out {}", monotone)).status,
              0);
  }
  const Reply reply = annulus("audit compare false true");
  EXPECT_EQ(reply.status, 1);
  EXPECT_THAT(reply.out,
              AllOf(HasSubstr("broken"), HasSubstr("was skipped in OLD, and fails in NEW")));
}

/// Files that a release wrote, with its own commands: see the README in its archive.
struct Release {
  const char* archive;
  /// The name of each audit record or machine, and the arguments that made it.
  std::vector<std::pair<const char*, const char*>> records, machines;
};

class EarlierRelease : public Program, public testing::WithParamInterface<Release> {
 protected:
  void SetUp() override {
    const std::string folder = ANNULUS_SOURCE_DIR "/verification/tests/stored/";
    ASSERT_EQ(
        shell("cmake -E tar xf " + shell_word(folder + GetParam().archive + ".tar.xz")).status, 0);
  }
};

TEST_P(EarlierRelease, RecordsRaiseNoAlarm) {
  for (const auto& [record, arguments] : GetParam().records) {
    ASSERT_EQ(annulus(fmt::format("audit record --out new {}", arguments)).status, 0);
    const Reply reply = annulus(fmt::format("audit compare {} new --format json", record));
    EXPECT_EQ(reply.status, 0) << reply.out;
    EXPECT_THAT(reply.json()["redefined"].dump(), HasSubstr("mesh.layer-width"));
  }
  EXPECT_EQ(annulus("audit baseline --baseline baseline.json").status, 0);
}

TEST_P(EarlierRelease, HistoriesRaiseNoAlarm) {
  for (const auto& [machine, arguments] : GetParam().machines) {
    ASSERT_EQ(shell(fmt::format("ANNULUS_TIME=2030-01-01 ANNULUS_MACHINE={} annulus verify --quick "
                                "{} --format json >run.json && annulus history add nights run.json",
                                machine, arguments))
                  .status,
              0);
  }
  const Reply reply = annulus("history check nights");
  EXPECT_EQ(reply.status, 0) << reply.out;
  EXPECT_THAT(reply.out, HasSubstr("has redefined these checks"));
}

INSTANTIATE_TEST_SUITE_P(
    Stored, EarlierRelease,
    testing::Values(Release{"647c8ef",
                            {{"paper", "smooth layers"}, {"fitted", "table2 --stencil fitted"}},
                            {{"paper", "table1 smooth"}, {"fitted", "table2 --stencil fitted"}}},
                    Release{"e6f67d5",
                            {{"paper", "smooth cylinder"}, {"central", "table2 --method central"}},
                            {{"paper", "table1 smooth cylinder"},
                             {"central", "table1 smooth cylinder --method central"}}}),
    [](const auto& value) { return value.param.archive; });

using HistoryLosses = Program;

TEST_F(HistoryLosses, AreNotExcusedByARevisionThatTheSuiteNeverMade) {
  Json later = minimal_record(2, 1);
  later["checks"][0].update({{"status", "skip"}, {"revision", 7}});
  write("1.json", minimal_record(1, 1).dump());
  write("2.json", later.dump());
  const Reply reply = shell(
      "for k in 1 2; do annulus history add nights $k.json; done; annulus history check nights "
      "--format json");
  EXPECT_EQ(reply.status, 1);
  EXPECT_EQ(reply.json()["alerts"][0]["kind"], "skipped");
}

}  // namespace
}  // namespace annulus::verify
