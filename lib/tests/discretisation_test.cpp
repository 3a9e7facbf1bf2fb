#include <cmath>
#include <numbers>

#include "annulus/interpolation.hpp"
#include "annulus/solve.hpp"
#include "numbers/numeric.hpp"
#include "solver_helpers.hpp"

namespace annulus {
namespace {

Problem problem_at(double eps) {
  Problem problem;
  problem.eps = eps;
  problem.layers = {2, 3};
  return problem;
}

Grid grid_at(double eps, int n, int m, const char* kind = "shishkin") {
  return make_grid(problem_at(eps), built_in_mesh(kind), n, m);
}

TEST(ShishkinMesh, KeepsEveryDigitOfItsLayersAtTinyEps) {
  const Grid grid = grid_at(0x1p-100, 64, 4);
  EXPECT_DOUBLE_EQ(grid.inner_distance[16], 2 * 0x1p-100 * std::log(64));
  EXPECT_DOUBLE_EQ(grid.outer_distance[48], 3 * 0x1p-100 * std::log(64));
  EXPECT_DOUBLE_EQ(grid.width[63], grid.outer_distance[48] / 16);
  EXPECT_DOUBLE_EQ(grid.width[16], 3.0 / 32);
  EXPECT_EQ(grid.radius.back(), 4);
}

TEST(BakhvalovShishkinMesh, GradesItsLayersLogarithmically) {
  const Grid grid = grid_at(1e-9, 32, 4, "bakhvalov-shishkin");
  for (int i = 0; i <= 8; ++i) {
    const double depth = -1e-9 * std::log(1 - (1 - 1.0 / 32) * i / 8);
    EXPECT_NEAR(grid.inner_distance[i], 2 * depth, 1e-22);  // 1e-14 of sigma
    EXPECT_NEAR(grid.outer_distance[32 - i], 3 * depth, 1e-22);
  }
}

TEST(BakhvalovShishkinMesh, HasNoCellWiderThanTwiceTheMean) {
  for (int k = 0; k < 80; ++k) {
    const Grid grid = grid_at(std::exp2(-k / 4.0), 1024, 4, "bakhvalov-shishkin");
    EXPECT_LE(std::ranges::max(grid.width), 2 * 3.0 / 1024) << k;
  }
}

TEST(Meshes, AreUniformWhereSigmaReachesItsCap) {
  for (const char* kind : {"shishkin", "bakhvalov-shishkin", "uniform"}) {
    EXPECT_THAT(grid_at(1, 12, 4, kind).width, testing::Each(testing::DoubleEq(0.25))) << kind;
  }
}

TEST(Grid, HasExactZerosOnTheAxesAndMirrorsInY) {
  for (const int m : {4, 7, 12, 100}) {
    const Grid grid = grid_at(1, 4, m);
    for (int j = 1; j < m; ++j) {
      EXPECT_EQ(grid.sin[j], -grid.sin[m - j]);
      EXPECT_EQ(grid.cos[j], grid.cos[m - j]);
      EXPECT_EQ(grid.cos[j] == 0, 4 * j == m || 4 * j == 3 * m);
      EXPECT_NEAR(grid.cos[j], std::cos(two_pi * j / m), 2e-15);  // theta is rounded
    }
  }
}

TEST(Grid, RefusesBadSizesAndBadEps) {
  EXPECT_THAT(input_error([] { grid_at(1, 10, 8); }), HasSubstr("multiple of 4"));
  EXPECT_THAT(input_error([] { grid_at(1, 8, 3); }), HasSubstr("at least 4"));
  EXPECT_THAT(input_error([] { grid_at(not_a_number, 8, 8); }), HasSubstr("eps must be"));
}

TEST(Stencils, GiveTheWeightsWorkedByHand) {
  // N = M = 4 and eps = 1. Node (1, 1) has r = 7/4, theta = pi/2 and h = 3/4.
  const double h = 0.75;
  const double k = std::numbers::pi / 2;
  const double v = 1 / 1.75;  // minus the velocity, along r and along theta alike
  const std::map<std::string, double> extra_diffusion{
      {"central", 0}, {"upwind", v * h / 2}, {"fitted", v * h / 2 / std::tanh(v * h / 2) - 1}};
  for (const auto& [kind, extra] : extra_diffusion) {
    const System system = assemble(problem_at(1), grid_at(1, 4, 4), built_in_stencil(kind));
    const Weights<double> row = system.weights(system.grid.index(1, 1));
    EXPECT_NEAR(row.inward, (1 + extra) / (h * h) - v / (2 * h), 1e-14) << kind;  // rounding
    EXPECT_NEAR(row.outward, (1 + extra) / (h * h) + v / (2 * h), 1e-14) << kind;
    EXPECT_NEAR(row.counterclockwise - row.clockwise, v / k, 1e-14) << kind;
  }
}

TEST(Interpolant, IsBilinearAndWrapsAroundTheSeam) {
  Field field{grid_at(1, 4, 4), {}};
  for (int j = 0; j < 4; ++j) {
    for (int i = 0; i <= 4; ++i) field.values.push_back(field.grid.radius[i] * (j + 1));
  }
  const double r = 2 * std::numbers::sqrt2;
  EXPECT_DOUBLE_EQ(field.at(2, 2), r * 1.5);
  EXPECT_DOUBLE_EQ(field.at(2, -2), r * 2.5);
  EXPECT_DOUBLE_EQ(field.at(4, -1e-300), 4);
  EXPECT_THAT(input_error([&] { static_cast<void>(field.at(0.5, 0)); }),
              HasSubstr("outside the annulus"));
}

TEST(Interpolant, MeasuresAPointFromBothWallsAndKnowsTheNearerNode) {
  const Point point = to_point(0, -3, 1, 8);
  EXPECT_EQ(point.inner_distance, 2);
  EXPECT_EQ(point.outer_distance, 5);
  EXPECT_DOUBLE_EQ(point.theta, 1.5 * std::numbers::pi);
  EXPECT_EQ((Bracket{3, 4, 0.4}.nearest()), 3);
  EXPECT_EQ((Bracket{3, 4, 0.6}.nearest()), 4);
}

TEST(Field, DoesNotHideANan) {
  const Field field{{}, {1, not_a_number, 2}};
  EXPECT_TRUE(std::isnan(field.min()) && std::isnan(field.max()) && std::isnan(field.max_abs()));
}

}  // namespace
}  // namespace annulus
