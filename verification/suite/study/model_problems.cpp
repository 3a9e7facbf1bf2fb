#include "study/model_problems.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "annulus/nodes.hpp"
#include "numbers/numeric.hpp"

namespace annulus::verify {
namespace {

/// a = 1 on 1 <= r <= 4, with the constants that the paper needs for layers within 60 degrees of
/// the axis.
Problem model_problem(double peclet) {
  Problem problem;
  problem.eps = (problem.outer_radius - problem.inner_radius) / peclet;
  problem.layers = {4, 4};
  return problem;
}

/// Solves line j without its angular terms. `u(i, part)` is the solution that part of the way
/// through cell i, and `f(i)` the source at node i.
double error_along_line(const System& system, int j, const auto& u, const auto& f) {
  const int n = system.grid.n;
  std::vector<double> upper(n);
  std::vector<double> x(n + 1);
  x[0] = u(0, 0);
  x[n] = u(n, 0);
  double q = 1;  // the pivots are formed without a subtraction
  for (int i = 1; i < n; ++i) {
    const Weights<double> row = system.weights(system.grid.index(i, j));
    const double inverse = 1 / (row.inward * q + row.outward);
    q *= row.inward * inverse;
    upper[i] = row.outward * inverse;
    x[i] = (f(i) + row.inward * x[i - 1]) * inverse;
  }
  double error = 0;
  for (int i = n - 1; i >= 0; --i) {
    if (i > 0) x[i] += upper[i] * x[i + 1];
    error =
        worse(error, worse(std::abs(x[i] - u(i, 0)), std::abs((x[i] + x[i + 1]) / 2 - u(i, 0.5))));
  }
  return error;
}

enum Radial : std::size_t { smooth, layer };

/// On both halves of the x axis, where the flow is radial: for u = sin 2r, and for the pure layer
/// exp(-distance / eps) at the wall that the flow meets.
std::array<double, 2> radial_errors(const Pipeline& pipeline, double peclet, int n) {
  const Problem problem = model_problem(peclet);
  const double eps = problem.eps;
  const System system = pipeline.system(problem, n, 4);
  const Grid& grid = system.grid;
  std::vector<std::array<double, 3>> wave(n + 1);  // sin at the node and halfway on, and cos
  for (int i = 0; i <= n; ++i) {
    const double r = grid.radius[i];
    wave[i] = {std::sin(2 * r), i < n ? std::sin(2 * r + grid.width[i]) : 0, std::cos(2 * r)};
  }
  std::array<double, 2> errors{};
  for (const int j : {0, 2}) {
    const double direction = j == 0 ? 1 : -1;
    const auto decay = [&](int i, double part) {
      const double shift = part == 0 ? 0 : part * grid.width[i];
      const double depth =
          (j == 0 ? grid.outer_distance[i] - shift : grid.inner_distance[i] + shift) / eps;
      return depth > 50 ? 0 : std::exp(-depth);
    };
    errors[smooth] = worse(
        errors[smooth],
        error_along_line(
            system, j, [&](int i, double part) { return wave[i][part == 0 ? 0 : 1]; },
            [&](int i) {
              return 4 * eps * wave[i][0] + 2 * (direction - eps / grid.radius[i]) * wave[i][2];
            }));
    errors[layer] = worse(errors[layer], error_along_line(system, j, decay, [&](int i) {
                            return -direction * decay(i, 0) / grid.radius[i];
                          }));
  }
  return errors;
}

/// For u = sin(theta + 1), which any row differences exactly along r.
double angular_error(Pipeline pipeline, double peclet, int m) {
  Problem problem = model_problem(peclet);
  const auto u = [](double theta) { return std::sin(theta + 1); };
  problem.inner = problem.outer = [u](const Point& p) { return u(p.theta); };
  problem.f = [u, eps = problem.eps](const Point& p) {
    return (eps * u(p.theta) - p.y * std::cos(p.theta + 1)) / (p.r * p.r);
  };
  pipeline.method.mesh = built_in_mesh("uniform");
  pipeline.method.solver = {"umfpack", 1e-11};  // errors of second order go down to 1e-6
  const Field field = pipeline.solved(pipeline.system(problem, 4, m), problem.eps).field;
  double error = 0;
  for_each_interior_node(field.grid, [&](int i, int j, std::size_t /*k*/) {
    const double theta = two_pi * j / m;
    const double halfway = (field(i, j) + field(i, field.grid.after(j))) / 2;
    error = worse(error, worse(std::abs(field(i, j) - u(theta)),
                               std::abs(halfway - u(theta + two_pi / (2 * m)))));
  });
  return error;
}

/// The largest radial errors on one grid. A mesh's worst eps can lie in a narrow range that moves
/// with N, such as just before its layer regions reach their cap, so each peak is closed in on.
std::array<ModelErrors::AtSize, 2> worst_radial_errors(const Pipeline& pipeline, int n) {
  const double limit = std::log2(pipeline.method.claims.largest_peclet);
  std::map<double, std::array<double, 2>> by_exponent;
  const auto sample = [&](double exponent) {
    exponent = std::min(exponent, limit);
    if (!by_exponent.contains(exponent))
      by_exponent[exponent] = radial_errors(pipeline, std::exp2(exponent), n);
  };
  for (int k = 0; k < 24; ++k) sample(k / 2.0);
  for (const double exponent : {12, 13, 14, 15, 16, 18, 20, 24, 30, 40, 100}) sample(exponent);

  std::array<ModelErrors::AtSize, 2> worst{};
  for (const Radial kind : {smooth, layer}) {
    const auto peak = [&] {
      return *std::ranges::max_element(by_exponent, {}, [kind](const auto& entry) {
        return magnitude_bits(entry.second[kind]);
      });
    };
    for (const double step : {0.25, 0.125, 0.0625, 0.03125}) {
      const double centre = peak().first;
      if (centre > 0 && centre < 16)
        for (const double exponent : {centre - step, centre + step}) sample(exponent);
    }
    worst.at(kind) = {n, peak().second[kind], std::exp2(peak().first)};
  }
  return worst;
}

constexpr const char* smooth_radial = "u = sin 2r, refined along r";
constexpr const char* smooth_angular = "u = sin(theta + 1), refined along theta";

}  // namespace

std::vector<ModelErrors> errors_at_fixed_eps(const Pipeline& pipeline) {
  std::vector<ModelErrors> all;
  for (const double wanted : {1.0, 16.0}) {
    const double peclet = std::min(wanted, pipeline.method.claims.largest_peclet);
    const auto radial = [&](int n) {
      return ModelErrors::AtSize{n, radial_errors(pipeline, peclet, n)[smooth], peclet};
    };
    const auto angular = [&](int m) {
      return ModelErrors::AtSize{m, angular_error(pipeline, peclet, m), peclet};
    };
    all.push_back({smooth_radial, radial(2048), radial(8192)});
    all.push_back({smooth_angular, angular(1024), angular(4096)});
  }
  return all;
}

std::vector<ModelErrors> errors_over_all_eps(const Pipeline& pipeline, bool with_layer) {
  const auto angular = [&](int m) {
    ModelErrors::AtSize worst{m, 0, 0};
    for (const double wanted : {0x1p2, 0x1p7, 0x1p12, 0x1p40}) {
      const double peclet = std::min(wanted, pipeline.method.claims.largest_peclet);
      const double error = angular_error(pipeline, peclet, m);
      if (magnitude_bits(error) > magnitude_bits(worst.error)) worst = {m, error, peclet};
    }
    return worst;
  };
  const auto coarse = worst_radial_errors(pipeline, 1024);
  const auto fine = worst_radial_errors(pipeline, 8192);
  std::vector<ModelErrors> all{{smooth_radial, coarse[smooth], fine[smooth]},
                               {smooth_angular, angular(512), angular(2048)}};
  if (with_layer)
    all.push_back({"a pure boundary layer, refined along r", coarse[layer], fine[layer]});
  return all;
}

}  // namespace annulus::verify
