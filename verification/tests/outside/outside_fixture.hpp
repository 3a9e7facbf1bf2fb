#pragma once

#include <fmt/format.h>

#include <set>
#include <string>

#include "support/testing.hpp"

namespace annulus::verify {

/// Keeps the solves' folders in the test's own, under tmp.
class Outside : public Program {
 protected:
  Outside() { std::filesystem::create_directory(directory / "tmp"); }

  [[nodiscard]] Reply run(const std::string& arguments) const {
    return shell("TMPDIR=$PWD/tmp MOCK_LOG=$PWD/solves annulus " + arguments);
  }

  /// Writes mock.toml, for mock_solver.cpp.
  void mock(const std::string& method, const std::string& defect = "", int largest_n = 64,
            const std::string& more = "") const {
    write(
        "mock.toml",
        fmt::format("[external]\ncommand = ['annulus_mock_solver', '{}', '{}']\nlargest_n = {}\n{}",
                    method, defect, largest_n, more));
  }

  /// Writes script.toml, whose solver is these lines of shell, in the solve's folder.
  void script(const std::string& lines, const std::string& more = "") const {
    write("script.sh", "home=$PWD\ncd \"$1\"\n" + lines + "\n");
    write("script.toml", "[external]\ncommand = ['sh', 'script.sh']\n" + more);
  }

  [[nodiscard]] auto kept_folders() const {
    return std::distance(std::filesystem::directory_iterator(directory / "tmp"), {});
  }

  /// The names of the checks with this status, without their case.
  static std::set<std::string> checks_with(const std::string& status, const Json& record) {
    std::set<std::string> names;
    for (const Json& check : record["checks"]) {
      const std::string name = check["name"];
      if (check["status"] == status) names.insert(name.substr(name.find('/') + 1));
    }
    return names;
  }
};

}  // namespace annulus::verify
