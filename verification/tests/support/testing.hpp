#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <string>

#include "json/json.hpp"
#include "solver_helpers.hpp"

namespace annulus::verify {

struct Reply {
  int status;
  std::string out, err;
  [[nodiscard]] Json json() const { return Json::parse(out); }
};

/// Runs the real program in a directory of the test's own.
class Program : public testing::Test {
 protected:
  Program();
  ~Program() override;

  [[nodiscard]] Reply shell(const std::string& command) const;
  [[nodiscard]] Reply annulus(const std::string& arguments) const;
  void write(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  /// Expects exit status 2, no result, and one line that holds `cause`.
  void expect_refusal(const std::string& arguments, const std::string& cause) const;

  std::filesystem::path directory;
};

}  // namespace annulus::verify
