#include <atomic>

#include "annulus/error.hpp"
#include "study/double_mesh.hpp"
#include "support/testing.hpp"

namespace annulus::verify {
namespace {

TEST(Study, GivesAPublishedOrderThroughThePublicHeader) {
  const Study study = double_mesh_study(load_case("table1"), {}, {1, 0x1p-10}, {16, 32}, 2);
  EXPECT_NEAR(orders(study.rows[0].values).at(16), 2.3788, 1e-4);  // published, to that digit
  EXPECT_EQ(study.worst_row(16).eps, 0x1p-10);
}

TEST(Study, GivesErrorsThatFallAtFirstOrder) {
  const Study study = exact_error_study(load_case("smooth"), {}, {1}, {64, 128});
  EXPECT_NEAR(orders(study.uniform()).at(64), 1, 0.1);  // the next term is a tenth of the first
}

TEST(Study, RefusesBadRequestsAtOnce) {
  const Case smooth = load_case("smooth");
  for (const auto& [eps, n] : std::vector<std::pair<std::vector<double>, std::vector<int>>>{
           {{}, {8}}, {{1}, {}}, {{-1}, {8}}, {{1}, {10}}, {{1}, {1 << 20}}}) {
    EXPECT_THROW(double_mesh_study(smooth, {}, eps, n), InputError);
    EXPECT_THROW(exact_error_study(smooth, {}, eps, n), InputError);
  }
  EXPECT_THAT(input_error([] { exact_error_study(load_case("table1"), {}, {1}, {8}); }),
              HasSubstr("no exact solution"));
}

TEST(Threads, DoNotChangeAStudyWhichSolvesEachSizeOnce) {
  const auto study = [](int threads) {
    std::atomic<int> solves = 0;
    Pipeline counting;
    counting.solve_system = [&](const System& system, const SolverOptions& options) {
      ++solves;
      return solve(system, options);
    };
    Harness bench(load_case("table1"), counting, {.threads = threads});
    bench.largest_kept = 0;
    const Study result = double_mesh_study(bench, paper_eps(), {8, 12, 16});
    EXPECT_EQ(solves, 21 * 5);  // N = 8, 12, 16, 24 and 32
    return result.uniform();
  };
  EXPECT_EQ(study(1), study(4));
}

}  // namespace
}  // namespace annulus::verify
