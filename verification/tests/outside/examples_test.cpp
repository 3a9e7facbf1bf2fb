// The adapters in verification/examples/outside, with their real packages.
#include <fmt/format.h>

#include <sstream>

#include "files/text_file.hpp"
#include "outside/outside_fixture.hpp"

namespace annulus::verify {
namespace {

class SlowExample : public Outside {
 protected:
  /// Copies the adapter, with this largest_n, and without its claims if others are given.
  void adapter(const std::string& name, int largest_n, const std::string& claims = "") const {
    std::filesystem::copy(
        ANNULUS_SOURCE_DIR "/verification/examples/outside", directory,
        std::filesystem::copy_options::recursive | std::filesystem::copy_options::skip_existing);
    write("m.toml",
          shell(fmt::format("sed '/^largest_n/d; s/^\\[external]/&\\nlargest_n = {}/; {}' {}.toml",
                            largest_n, claims.empty() ? "" : "/^\\[claims]/,$d", name))
                  .out +
              claims);
  }

  [[nodiscard]] Json verified(const std::string& options = "") const {
    Json record = run("verify --quick layers --method m.toml --format json " + options).json();
    EXPECT_EQ(record["method"], "outside solver m");
    return record;
  }
};

TEST_F(SlowExample, SciPyIsThePapersMethod) {
  adapter("scipy-upwind", 64);
  const Json record = verified();
  EXPECT_THAT(checks_with("fail", record), testing::IsEmpty());
  EXPECT_THAT(checks_with("pass", record), testing::Contains("m-matrix.nonsingular"));
  EXPECT_EQ(record["cases"][0]["uniform"], "shown");
  const std::string solve = "solve table2 --eps 2^-10 -n 32 --at 3.99,0.2 --format json";
  EXPECT_NEAR(run(solve + " --method m.toml").json()["at"][0]["u"].get<double>(),
              run(solve).json()["at"][0]["u"].get<double>(), 1e-9);  // our solver's accuracy
}

TEST_F(SlowExample, SciPyTakesAnyFlowAndIsHeldToReferenceValues) {
  adapter("scipy-upwind", 256);
  // Its mesh is the one on which the flux is read, so only the solvers' 1e-9, over a cell, differs.
  const std::string solve = "solve cylinder --eps 0.1 -n 64 --extrapolate --format json";
  EXPECT_NEAR(run(solve + " --method m.toml").json()["extrapolated"]["flux"]["inner"].get<double>(),
              run(solve).json()["extrapolated"]["flux"]["inner"].get<double>(), 1e-5);
  const std::string verify = "verify --quick --only reference --method m.toml c.toml";
  const std::string wall = "annulus cases cylinder | sed '/flux-at-0.01/,$d; s/0.02 %/0.5 %/;";
  ASSERT_EQ(shell(wall + "' > c.toml").status, 0);
  EXPECT_EQ(run(verify).status, 0);
  ASSERT_EQ(shell(wall + " s/14.36/14.56/' > c.toml").status, 0);
  EXPECT_EQ(run(verify).status, 1);
}

TEST_F(SlowExample, SciPyReproducesTheIndependentDifferences) {
  adapter("scipy-upwind", 64);
  const auto numbers = [](const std::string& csv) {
    std::istringstream text(
        replace_all(replace_all(csv.substr(csv.find("eps,") + 4), ",", " "), "2^", ""));
    return std::vector<double>{std::istream_iterator<double>(text), {}};
  };
  for (const std::string table : {"table1", "table2"}) {
    const std::vector<double> stored = numbers(
        read(ANNULUS_SOURCE_DIR "/reference_data/independent/" + table + "-differences.csv"));
    ASSERT_EQ(stored.size(), 4 + 3 * 5);
    // Both are printed to ten digits, and are below 10.
    EXPECT_THAT(numbers(shell("/usr/bin/python3 paper_tables.py " + table).out),
                testing::Pointwise(testing::DoubleNear(1.5e-9), stored));
  }
}

TEST_F(SlowExample, FreeFemOnAnOrdinaryMeshIsOfSecondOrderButNeitherMonotoneNorUniform) {
  adapter("freefem-supg", 64);
  EXPECT_THAT(checks_with("fail", verified()), testing::IsEmpty());
  adapter("freefem-supg", 64, "[claims]");
  const Json record = verified("--only bounds --only eps-uniform.convergence");
  EXPECT_THAT(checks_with("fail", record),
              testing::ElementsAre("eps-uniform.convergence", "maximum-principle.bounds"));
  EXPECT_EQ(record["cases"][0]["uniform"], "refuted");
}

TEST_F(SlowExample, FreeFemOnAShishkinMeshIsUniform) {
  adapter("freefem-shishkin", 64);
  const Json record = verified();
  EXPECT_THAT(checks_with("fail", record), testing::IsEmpty());
  EXPECT_EQ(record["cases"][0]["uniform"], "shown");
}

TEST_F(SlowExample, GetFemIsOfThirdOrder) {
  adapter("getfem-galerkin", 64);
  const Json record = verified();
  EXPECT_THAT(checks_with("fail", record), testing::IsEmpty());
  EXPECT_THAT(checks_with("pass", record), testing::Contains("claims.order"));
}

}  // namespace
}  // namespace annulus::verify
