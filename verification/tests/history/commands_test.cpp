#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <thread>

#include "files/text_file.hpp"
#include "history/history_fixture.hpp"
#include "text/shell_word.hpp"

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

/// ci/nightly, with its slow steps replaced by stand-ins.
class Nightly : public HistoryCli {
 protected:
  [[nodiscard]] Reply night(const std::string& build, const std::string& test) const {
    write("ci/setup", "#!/bin/sh\n");
    write("ci/build", "#!/bin/sh\n" + build);
    write("ci/bench",
          "#!/bin/sh\nmkdir -p build/bench\necho '{\"benchmarks\": [{\"name\": \"b\", "
          "\"real_time\": 5}]}' >build/bench/benchmarks.json");
    write("build/bin/annulus",
          "#!/bin/sh\n[ $1 = verify ] && set -- \"$@\" table2 --quick --only m-matrix\nexec "
          "annulus \"$@\"");
    write("build/CTestTestfile.cmake", "add_test(stand_in " + test + ")");
    return shell("sleep 1; cp " + shell_word(ANNULUS_SOURCE_DIR) + "/ci/nightly " +
                 shell_word(ANNULUS_SOURCE_DIR) +
                 "/ci/common.sh ci; chmod +x ci/* build/bin/*; "
                 "ANNULUS_MACHINE=rig ci/nightly home");
  }
};
using SlowNightly = Nightly;

TEST_F(SlowNightly, RecordsAndShowsEveryKindOfNight) {
  EXPECT_EQ(night("exit 1", "true").status, 1);  // with no program yet
  EXPECT_EQ(night("true", "true").status, 0);
  const Reply failed_test = night("true", "false");
  EXPECT_EQ(failed_test.status, 1);
  EXPECT_THAT(failed_test.out, AllOf(HasSubstr("Alerts: 1"), HasSubstr("stand\\_in (Failed)")));
  EXPECT_EQ(night("echo 'a.cpp: error: \"x\\y\"'; exit 1", "true").status, 1);
  EXPECT_THAT(read("home/site/index.html"),
              AllOf(HasSubstr("<h1>2 alerts"), HasSubstr("a.cpp: error")));
  const History history = load_history(directory / "home/history", 1);
  EXPECT_THAT(history.damaged, testing::IsEmpty());
  ASSERT_EQ(history.nights.at("rig").size(), 4);
  EXPECT_EQ(history.nights.at("rig")[1].checks.size(), 6);
  EXPECT_EQ(history.nights.at("rig")[1].measurements.size(), 1);
}

/// Answers every upload on loopback as CDash would, and keeps what it was sent.
class CdashStandIn {
 public:
  CdashStandIn() {
    sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
    socklen_t size = sizeof address;
    auto* const generic = reinterpret_cast<sockaddr*>(&address);
    EXPECT_EQ(
        bind(socket_, generic, size) + listen(socket_, 4) + getsockname(socket_, generic, &size),
        0);
    port = ntohs(address.sin_port);
    thread_ = std::thread([this] {
      for (int client = 0; (client = ::accept(socket_, nullptr, nullptr)) >= 0; close(client))
        serve(client);
    });
  }
  CdashStandIn(const CdashStandIn&) = delete;
  CdashStandIn& operator=(const CdashStandIn&) = delete;
  ~CdashStandIn() {
    stop();
    close(socket_);
  }

  std::string stop() {
    shutdown(socket_, SHUT_RDWR);
    if (thread_.joinable()) thread_.join();
    return received_;
  }

  int port = 0;

 private:
  void serve(int client) {
    const auto reply = [&](std::string_view text) {
      send(client, text.data(), text.size(), MSG_NOSIGNAL);
    };
    reply("HTTP/1.1 100 Continue\r\n\r\n");
    std::string request;
    std::array<char, 4096> chunk{};
    while (request.find("</Site>") == std::string::npos &&
           request.find("</Done>") == std::string::npos) {
      const auto count = recv(client, chunk.data(), chunk.size(), 0);
      if (count <= 0) break;
      request.append(chunk.data(), count);
    }
    received_ += request;
    reply(
        "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: "
        "34\r\n\r\n<cdash><status>OK</status></cdash>");
  }

  int socket_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  std::string received_;
  std::thread thread_;
};

using SlowCdash = Program;

TEST_F(SlowCdash, GetsMeasurementsOnlyWhenGivenAUrl) {
  write("a<b.toml", annulus("cases table2").out);
  write("CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.25)\nproject(stand_in NONE)\nenable_testing()\n"
        "add_test(NAME t COMMAND annulus verify \"${CMAKE_SOURCE_DIR}/a<b.toml\" --quick --only "
        "barrier --ctest-measurements)");
  const std::string command = "no_proxy=127.0.0.1 ctest -V -S " + shell_word(ANNULUS_SOURCE_DIR) +
                              "/ci/cdash.cmake -DSOURCE=$PWD";
  const Reply offline = shell(command);
  EXPECT_EQ(offline.status, 0) << offline.err;
  EXPECT_THAT(offline.out, Not(HasSubstr("Submit")));
  CdashStandIn server;
  EXPECT_EQ(
      shell(fmt::format("{} -DURL=http://127.0.0.1:{}/submit.php", command, server.port)).status,
      0);
  EXPECT_THAT(server.stop(),
              testing::ContainsRegex("<NamedMeasurement type=\"numeric/double\" "
                                     "name=\"a[^\"]*b/maximum-principle.barrier\">"));
}

}  // namespace
}  // namespace annulus::verify
