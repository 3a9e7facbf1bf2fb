#include <array>
#include <atomic>
#include <set>

#include "annulus/error.hpp"
#include "annulus/nodes.hpp"
#include "measure/studies.hpp"
#include "numbers/numeric.hpp"
#include "solvers/stages.hpp"
#include "support/testing.hpp"

namespace annulus::verify {
namespace {

Study study_with(const Stages& stages, const Case& definition, const StudyPlan& plan,
                 int threads = 1) {
  CaseFacts facts(definition);
  const auto solver = solver_for(stages);
  Solves solves(facts, *solver, threads, 0);
  return run_study(solves, plan);
}

TEST(Study, GivesAPublishedOrderThroughThePublicHeader) {
  const Study study = double_mesh_study(load_case("table1"), {}, {1, 0x1p-10}, {16, 32}, 2);
  EXPECT_NEAR(orders(study.rows[0].values).at(16), 2.3788, 1e-4);  // published, to that digit
  EXPECT_EQ(study.worst_row(16).eps, 0x1p-10);
}

TEST(Study, GivesErrorsThatFallAtFirstOrder) {
  const Study study = exact_error_study(load_case("smooth"), {}, {1}, {64, 128});
  EXPECT_NEAR(orders(study.uniform()).at(64), 1, 0.1);  // the next term is a tenth of the first
}

TEST(Study, TakesTheDifferenceOverTheNodesOfBothMeshes) {
  for (const char* name : {"table1", "table2", "smooth"}) {
    const Case subject = load_case(name);
    for (const Study::Row& row : double_mesh_study(subject, {}, {1, 1e-2, 1e-4}, {8, 12}).rows) {
      for (const auto& [n, difference] : row.values) {
        const std::array fields{solve(subject.problem(row.eps), n, n).field,
                                solve(subject.problem(row.eps), 2 * n, 2 * n).field};
        const auto gap_at = [&](const Point& p) {
          return std::abs(fields[0].at(p) - fields[1].at(p));
        };
        double largest = 0;
        for (const Field& field : fields) {
          for_each_node(field.grid, [&](int i, int j, std::size_t /*k*/) {
            largest = std::max(largest, gap_at(field.grid.ray(j)[i]));
          });
        }
        const Location& at = row.worst.at(n);
        const double rounding = 1e-12 * row.magnitude;
        EXPECT_NEAR(difference, largest, rounding);
        EXPECT_NEAR(gap_at(fields.at(at.n == n ? 0 : 1).grid.ray(at.j)[at.i]), largest, rounding);
      }
    }
  }
}

TEST(Study, SeesASpikeOnACoarseNodeThatTheFineMeshLacks) {
  Stages spiked;
  spiked.solve_system = [](const System& system, const SolverOptions& options) {
    Solution solution = solve(system, options);
    if (system.grid.n == 12) solution.field.values[system.grid.index(1, 3)] += 1000;
    return solution;
  };
  const Study::Row row =
      study_with(spiked, load_case("table2"), {Quantity::difference, {1e-3}, {12}}).rows.at(0);
  const Location& at = row.worst.at(12);
  EXPECT_NEAR(row.values.at(12), 1000, row.magnitude);
  EXPECT_EQ(std::tuple(at.n, at.i, at.j), std::tuple(12, 1, 3));
}

TEST(Study, NamesTheFirstOfEqualPeaks) {
  const Problem problem = load_case("smooth").problem(1);
  const Grid grid = make_grid(problem, Method{}.mesh, 4, 4);
  const Peak peak = peak_over(nodes_of(grid), [](int /*i*/, int /*j*/) { return 1.0; });
  EXPECT_EQ(std::tuple(peak.value, peak.i, peak.j), std::tuple(1, 0, 0));
}

/// U is 0, so the error is the "exact solution", which notes where it is asked.
TEST(Study, TakesTheErrorInTheLayersAndAtCellCentres) {
  constexpr double eps = 0x1p-20;
  constexpr int n = 32;
  Case subject = case_from("[equation]\na = 1\n[mesh]\nkind = 'uniform'");
  std::vector<Point> asked;
  const auto height = [](const Point& p) {
    return std::exp(-std::hypot(p.r - 3.3, p.theta - 4.02));
  };
  subject.exact = [&](double /*eps*/) -> Function {
    return [&](const Point& p) {
      asked.push_back(p);
      return height(p);
    };
  };
  const Study::Row row =
      exact_error_study(subject, {built_in_mesh("uniform")}, {eps}, {n}, 1).rows.at(0);
  EXPECT_EQ(row.values.at(n), height(std::ranges::max(asked, {}, height)));
  EXPECT_NEAR(row.worst.at(n).r, 3.3, 3.0 / n);
  EXPECT_NEAR(row.worst.at(n).theta, 4.02, two_pi / n);

  std::set<double> depths;
  std::set<std::pair<long, long>> centres;
  for (const Point& p : asked) {
    const double depth = std::min(p.inner_distance, p.outer_distance) / eps;
    if (depth > 0 && depth < 1e3) depths.insert(depth);
    const double i = p.inner_distance / 3 * n - 0.5;
    const double j = p.theta / two_pi * n - 0.5;
    if (std::abs(i - std::round(i)) + std::abs(j - std::round(j)) < 1e-9)
      centres.emplace(std::lround(i), std::lround(j));
  }
  EXPECT_EQ(std::tuple(depths.size(), *depths.begin(), *depths.rbegin()),
            std::tuple(25U, 1.0 / 64, 64));
  EXPECT_EQ(centres.size(), 3 * n * n / 4);  // all of every other ring, and of every other line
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
    Stages counting;
    counting.solve_system = [&](const System& system, const SolverOptions& options) {
      ++solves;
      return solve(system, options);
    };
    const Study result = study_with(counting, load_case("table1"),
                                    {Quantity::difference, paper_eps(), {8, 12, 16}}, threads);
    EXPECT_EQ(solves, 21 * 5);  // N = 8, 12, 16, 24 and 32
    return result.uniform();
  };
  EXPECT_EQ(study(1), study(4));
}

}  // namespace
}  // namespace annulus::verify
