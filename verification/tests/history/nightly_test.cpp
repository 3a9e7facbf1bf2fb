// ci/nightly, with its slow steps replaced by stand-ins.
#include "history/history_fixture.hpp"
#include "text/shell_word.hpp"

namespace annulus::verify {
namespace {

using namespace regression;

class SlowNightly : public Program {
 protected:
  SlowNightly() {
    script("ci/setup", "");
    script("ci/build", "");
    script("ci/mutate", "");
    script("ci/bench", bench + "]}' >build/bench/benchmarks.json");
    script("ci/pair", "echo $* >>pairs; mkdir -p build/pair; " +
                          record("paired", "ratio", "$(cat ratio)") + " >build/pair/run.json");
    script("build/bin/annulus_stages",
           "[ $1 = list ] && exec echo solve; " + record("instructions", "count", "9"));
    script("build/bin/annulus",
           R"([ $1 = verify ] && set -- "$@" table2 --quick --only m-matrix; exec annulus "$@")");
    write("ratio", "1");
    write("build/CTestTestfile.cmake", "add_test(good true)");
    EXPECT_EQ(shell(fmt::format("cp {0}/ci/nightly {0}/ci/common.sh ci; git init -q",
                                shell_word(ANNULUS_SOURCE_DIR)))
                  .status,
              0);
  }

  void script(const std::string& name, const std::string& body) const {
    write(name, "#!/bin/sh\n" + body);
  }

  static std::string record(const std::string& name, const std::string& kind,
                            const std::string& value) {
    return fmt::format(
        R"(echo '{{"time": "'$ANNULUS_TIME'", "commit": "'$ANNULUS_COMMIT'", "machine": "rig", "checks": [], )"
        R"("measurements": [{{"name": "{}/solve", "kind": "{}", "value": '{}', "tolerance": 0.1}}]}}')",
        name, kind, value);
  }

  /// On a new commit.
  [[nodiscard]] Reply night(const std::string& environment = "") const {
    return shell(
        "sleep 1; chmod +x ci/* build/bin/*; git -c user.name=test -c "
        "user.email=test@example.invalid "
        "commit -q --allow-empty -m night; ANNULUS_MACHINE=rig " +
        environment + " ci/nightly home");
  }

  std::string bench =
      R"(mkdir -p build/bench; echo '{"benchmarks": [{"name": "b", "real_time": 5})";
};

TEST_F(SlowNightly, RecordsAndShowsEveryKindOfNight) {
  script("ci/build", "exit 1");
  EXPECT_EQ(night().status, 1);  // with no program yet
  EXPECT_THAT(read("home/site/index.html"), HasSubstr("logs/build.txt"));
  script("ci/build", "");
  EXPECT_EQ(night().status, 0);
  write("build/CTestTestfile.cmake", "add_test(stand_in false)");
  const Reply failed_test = night();
  EXPECT_EQ(failed_test.status, 1);
  EXPECT_THAT(failed_test.out, AllOf(HasSubstr("Alerts: 1"), HasSubstr("stand\\_in (Failed)")));
  script("ci/build", R"(echo 'a.cpp: error: "x\y"'; echo last words; exit 1)");
  EXPECT_EQ(night().status, 1);
  EXPECT_THAT(read("home/site/index.html"),
              AllOf(HasSubstr("<h1>2 alerts"), HasSubstr("a.cpp: error"), HasSubstr("last words")));
  EXPECT_THAT(read("home/site/logs/build.txt"), HasSubstr("last words"));
  const History history = load_history(directory / "home/history", 1);
  EXPECT_THAT(history.damaged, testing::IsEmpty());
  ASSERT_EQ(history.nights.at("rig").size(), 4);
  EXPECT_EQ(history.nights.at("rig")[1].checks.size(), 9);
  EXPECT_EQ(history.nights.at("rig")[1].measurements.size(), 3);
}

TEST_F(SlowNightly, AcceptsTextAsTextAndOnlyTheTestsThatFailedThen) {
  const std::string four =
      "add_test(a false)\nadd_test(b false)\nadd_test(c false)\nadd_test(d false)\n";
  write("build/CTestTestfile.cmake", four);
  EXPECT_THAT(night().out, HasSubstr("Alerts: 1"));
  const std::string reason = "--known: $(touch run) `touch run` \"'";
  EXPECT_THAT(night("ANNULUS_ACCEPT=nightly/tests ANNULUS_ACCEPT_REASON=" + shell_word(reason)).out,
              HasSubstr("No alerts"));
  EXPECT_EQ(load_history(directory / "home/history", 1).acceptances.at(0).reason, reason);
  write("build/CTestTestfile.cmake", four + "add_test(e false)");
  EXPECT_THAT(night().out, HasSubstr("in another way than was accepted"));
}

TEST_F(SlowNightly, KeepsTheOtherTimingsOfAFailedBenchmark) {
  script(
      "ci/bench",
      bench +
          R"(, {"name": "c", "error_occurred": true, "error_message": "wrong"}]}' >build/bench/benchmarks.json; exit 1)");
  EXPECT_THAT(night().out, HasSubstr("reports an error: wrong"));
  EXPECT_THAT(read("home/site/github-benchmark.json"), HasSubstr("\"b\""));
}

TEST_F(SlowNightly, PairsWithTheLastGoodCommit) {
  EXPECT_EQ(night().status, 0);
  const std::string good = shell("git rev-parse HEAD").out.substr(0, 40);
  write("ratio", "1.2");
  EXPECT_EQ(night().status, 1);
  EXPECT_THAT(night().out, HasSubstr("20.0 % slower"));
  EXPECT_EQ(read("pairs"), fmt::format("HEAD solve\n{0} solve\n{0} solve\n", good));

  // That commit is lost: one red night says so, and the next has a baseline again.
  write("ci/pair", "#!/bin/sh\n[ $1 = " + good + " ] && exit 2\n" + read("ci/pair"));
  write("ratio", "1");
  EXPECT_THAT(night().out, HasSubstr("is the new baseline"));
  EXPECT_EQ(night().status, 0);
}

}  // namespace
}  // namespace annulus::verify
