#include <array>

#include "files/text_file.hpp"
#include "history/history_fixture.hpp"

namespace annulus::verify {
namespace {

using namespace regression;

class HistoryCli : public Program {
 protected:
  void add(const Json& record, const std::string& options = "") const {
    write("run.json", record.dump());
    const Reply reply = annulus("history add nights run.json " + options);
    ASSERT_EQ(reply.status, 0) << reply.err;
  }
  [[nodiscard]] std::vector<Night> nights() const {
    return load_history(directory / "nights", 1).nights.at("rig");
  }
};

TEST_F(HistoryCli, AlertsUntilAcceptedWhateverTheOrderOfAdding) {
  for (const int day : {3, 1, 2, 2}) add(minimal_record(day, day == 1 ? 1 : 2));
  EXPECT_EQ(shell("ls -A nights | wc -l").out, "3\n");
  const Reply check = annulus("history check nights --format json");
  EXPECT_EQ(check.status, 1);
  EXPECT_EQ(check.json()["alerts"][0]["first_commit"], "commit2");
  expect_refusal("history accept nights ordr --reason why", "did you mean 'order'?");
  expect_refusal("history accept nights order --reason ''", "--reason");
  EXPECT_EQ(annulus("history accept nights order --reason why").status, 0);
  EXPECT_EQ(annulus("history check nights").status, 0);
}

TEST_F(HistoryCli, LosesNothingToConcurrentWritersOrADamagedFile) {
  for (int day = 1; day <= 12; ++day)
    write(fmt::format("in/{}.json", day), minimal_record(day, 1).dump());
  ASSERT_EQ(shell("for f in in/* in/*; do annulus history add nights $f & done; wait").err, "");
  write("nights/cut.json", "{\"time\":");
  const Reply check = annulus("history check nights");
  EXPECT_EQ(check.status, 0);
  EXPECT_THAT(check.err, HasSubstr("cut.json: truncated"));
  EXPECT_EQ(nights().size(), 12);
}

TEST_F(HistoryCli, RefusesBadRecordsAndAnEmptyHistory) {
  const std::string good = minimal_record(1, 1).dump();
  for (const auto& [from, to, cause] : std::vector<std::array<std::string, 3>>{
           {"01-01T", "02-30T", "is not like"},
           {"\"pass\"", "\"ok\"", "unknown status"},
           {"\"exact\"", "\"time\"", "unknown kind"},
           {"\"machine\"", "\"host\"", "'machine' not found"},
           {"\"commit\":", R"("format_version":2,"commit":)", "newer"}}) {
    write("run.json", replace_all(good, from, to));
    expect_refusal("history add nights run.json", cause);
  }
  expect_refusal("history check nights", "no run is stored");
  EXPECT_EQ(seconds_since_1970("1970-01-02T01:30:01.5+01:30"), 86401.5);
  EXPECT_EQ(seconds_since_1970("1970-01-01T00:00:00-00:30"), 1800);
}

TEST_F(HistoryCli, ReadsGoogleBenchmarkAsItComes) {
  write("b.json", R"({"benchmarks": [
    {"name": "a", "run_name": "a", "real_time": 1, "time_unit": "ms", "rate": NaN},
    {"name": "a", "run_name": "a", "real_time": 9, "time_unit": "ms", "rate": -Infinity},
    {"name": "a", "run_name": "a", "real_time": 2, "time_unit": "ms"},
    {"name": "a_stddev", "run_name": "a", "aggregate_name": "stddev", "real_time": 4, "time_unit": "ms"},
    {"name": "a_BigO", "run_name": "a", "aggregate_name": "BigO", "big_o": "N"},
    {"name": "NaN", "error_occurred": true, "real_time": 0, "time_unit": "ns"}]})");
  add(minimal_record(1, 1));
  add(minimal_record(1, 1), "--benchmarks b.json");
  ASSERT_EQ(nights().size(), 1);
  EXPECT_EQ(annulus("history export nights --format github-benchmark").json(),
            Json::parse(R"([{"name":"a","unit":"s","value":0.002}])"));
  EXPECT_EQ(annulus("history export nights --format bencher").json()["a"]["latency"]["value"], 2e6);
}

TEST_F(HistoryCli, KeepsUsersTextAsTextInXml) {
  Json record = minimal_record(1, 1);
  record["checks"][0].update({{"name", markup}, {"status", "fail"}, {"detail", markup}});
  add(record);
  EXPECT_EQ(shell("annulus history export nights --format junit | xmllint --xpath "
                  "'string(//testcase[failure]/@name)' -")
                .out,
            replace_all(markup, "\x01", " ") + "\n");
}

TEST_F(HistoryCli, AlertsWhileTheNewestNightIsDamaged) {
  for (const int day : {1, 2}) add(minimal_record(day, 1));
  Json other = minimal_record(9, 1);
  other["machine"] = "other";
  add(other);
  for (const int bytes : {150, 0}) {  // with its machine's name, and without
    ASSERT_EQ(shell(fmt::format("truncate -s {} nights/20260102*", bytes)).status, 0);
    const Reply check = annulus("history check nights --format json");
    EXPECT_EQ(check.status, 1);
    EXPECT_EQ(check.json()["alerts"][0]["kind"], "damaged");
  }
  EXPECT_EQ(shell("cp -r nights copy; annulus history accept copy $(cd copy; ls 20260102*) "
                  "--reason lost && annulus history check copy")
                .status,
            0);
  add(minimal_record(3, 1));
  EXPECT_EQ(annulus("history check nights").status, 0);
}

TEST_F(HistoryCli, AlertsIfTheOnlyNightIsDamaged) {
  add(minimal_record(1, 1));
  ASSERT_EQ(shell("truncate -s 150 nights/2026*").status, 0);
  EXPECT_EQ(annulus("history check nights").status, 1);
  for (const char* const command : {"site nights --out site", "export nights --format junit"}) {
    const auto reply = annulus(std::string("history ") + command);
    EXPECT_EQ(reply.status, 2);
    EXPECT_THAT(reply.err, HasSubstr("left out nights/2026"));
    EXPECT_THAT(reply.err, HasSubstr("no run there can be read"));
  }
}

TEST_F(HistoryCli, AcceptsAllTheAlertsOfOneCommit) {
  for (const int day : {1, 2, 3}) {
    Json record = minimal_record(day, day);
    record["commit"] = fmt::format("abcdef{}0000", day);
    record["measurements"].push_back({{"name", "twin"}, {"value", day}, {"kind", "exact"}});
    record["checks"][0]["limit"] = day == 3 ? 5 : 2;
    add(record);
  }
  EXPECT_EQ(annulus("history check nights --format json").json()["events"].size(), 2);
  expect_refusal("history accept nights abcdef --reason why", "unknown alert");
  EXPECT_EQ(annulus("history accept nights abcdef2 --reason why").status, 0);
  const Json left = annulus("history check nights --format json").json()["alerts"];
  ASSERT_EQ(left.size(), 1);
  EXPECT_EQ(left[0]["name"], "sound");
}

TEST_F(HistoryCli, AlertsOnABenchmarksErrorUntilItRunsAgain) {
  write("good.json", R"({"benchmarks": [{"name": "a", "real_time": 1}]})");
  write(
      "bad.json",
      R"({"benchmarks": [{"name": "a", "real_time": 0, "error_occurred": true, "error_message": "no mesh"}]})");
  add(minimal_record(1, 1), "--benchmarks good.json");
  add(minimal_record(2, 1), "--benchmarks bad.json");
  const Json alerts = annulus("history check nights --format json").json()["alerts"];
  ASSERT_EQ(alerts.size(), 1);
  EXPECT_EQ(alerts[0]["message"], "it fails: the benchmark reports an error: no mesh");
  EXPECT_THAT(annulus("history export nights --format junit").out,
              AllOf(HasSubstr("no mesh"), Not(HasSubstr("nan"))));
  add(minimal_record(3, 1), "--benchmarks good.json");
  EXPECT_EQ(annulus("history check nights").status, 0);
}

TEST_F(HistoryCli, TellsCountersAndOldAggregatesFromTimings) {
  write("b.json", R"({"benchmarks": [
    {"name": "a", "real_time": 1, "rms": 0.5, "skipped": 3, "big_o": 1, "error_occurred": 1, "x": -nan, "y": inf},
    {"name": "b", "real_time": 1}, {"name": "b", "real_time": 3},
    {"name": "b_mean", "real_time": 2}, {"name": "b_stddev", "real_time": 0},
    {"name": "b_BigO", "big_o": "N"}, {"name": "b_RMS", "rms": 0.1},
    {"name": "running_mean", "real_time": 1},
    {"name": "c", "skipped": true, "real_time": 0},
    {"name": "d", "error_occurred": true, "error_message": "skipped: no GPU", "real_time": 0}]})");
  Json earlier = minimal_record(1, 1);  // as the first release stored it
  earlier["measurements"].push_back({{"name", "b_mean"}, {"value", 2e-9}, {"kind", "timing"}});
  add(earlier);
  add(minimal_record(2, 1), "--benchmarks b.json");
  EXPECT_EQ(annulus("history check nights").status, 0);
  std::vector<std::string> names;
  for (const Json& entry : annulus("history export nights --format github-benchmark").json())
    names.push_back(entry["name"]);
  EXPECT_THAT(names, testing::ElementsAre("a", "b", "running_mean"));
}

TEST_F(HistoryCli, ExportsSomethingWithoutTimings) {
  Json record = minimal_record(1, 1);
  record["measurements"] = Json::array();
  add(record);
  EXPECT_EQ(annulus("history export nights --format github-benchmark").json(),
            Json::parse(R"([{"name":"failed checks","unit":"checks","value":0}])"));
  EXPECT_EQ(annulus("history export nights --format bencher").json(),
            Json::parse(R"({"failed checks":{"count":{"value":0}}})"));
}

}  // namespace
}  // namespace annulus::verify
