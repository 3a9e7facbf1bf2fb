#include "support/testing.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>

#include "files/atomic_file.hpp"
#include "files/text_file.hpp"
#include "text/shell_word.hpp"

namespace annulus::verify {

Program::Program() {
  std::string pattern = std::filesystem::temp_directory_path() / "annulus-test-XXXXXX";
  directory = mkdtemp(pattern.data());
}

Program::~Program() {
  std::error_code ignored;
  std::filesystem::remove_all(directory, ignored);
}

Reply Program::shell(const std::string& command) const {
  const std::string line = fmt::format(
      "cd {} && PATH={}:\"$PATH\" && ({}\n) >.out 2>.err", shell_word(directory.string()),
      shell_word(std::filesystem::path(ANNULUS_PROGRAM).parent_path().string()), command);
  const int status = std::system(line.c_str());  // NOLINT(cert-env33-c): users have a shell too
  return {WEXITSTATUS(status), read(".out"), read(".err")};
}

Reply Program::annulus(const std::string& arguments) const { return shell("annulus " + arguments); }

void Program::write(const std::string& name, const std::string& content) const {
  write_file(directory / name, content);
}

std::string Program::read(const std::string& name) const {
  return read_bytes(directory / name, std::size_t{1} << 30U);
}

void Program::expect_refusal(const std::string& arguments, const std::string& cause) const {
  SCOPED_TRACE(arguments);
  const Reply reply = annulus(arguments);
  EXPECT_EQ(reply.status, 2);
  EXPECT_EQ(reply.out, "");
  EXPECT_THAT(reply.err, HasSubstr(cause));
  EXPECT_EQ(std::ranges::count(reply.err, '\n'), 1) << reply.err;
}

}  // namespace annulus::verify
