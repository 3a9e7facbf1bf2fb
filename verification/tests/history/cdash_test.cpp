#include <arpa/inet.h>
#include <fmt/format.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <thread>

#include "support/testing.hpp"
#include "text/shell_word.hpp"

namespace annulus::verify {
namespace {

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
