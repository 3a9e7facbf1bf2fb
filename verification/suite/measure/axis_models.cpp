#include "measure/axis_models.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "solvers/solver_under_test.hpp"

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
std::array<double, 2> radial_errors(const Stages& stages, double peclet, int n) {
  const Problem problem = model_problem(peclet);
  const double eps = problem.eps;
  const System system = stages.system(problem, n, 4);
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
double angular_error(SolverUnderTest& solver, double peclet, int m) {
  Problem problem = model_problem(peclet);
  const auto u = [](double theta) { return std::sin(theta + 1); };
  problem.inner = problem.outer = [u](const Point& p) { return u(p.theta); };
  problem.f = [u, eps = problem.eps](const Point& p) {
    return (eps * u(p.theta) - p.y * std::cos(p.theta + 1)) / (p.r * p.r);
  };
  const PointValues found = solver.solve({problem, 4, m}).u;
  return peak_over(found.points,
                   [&](int i, int j) {
                     if (found.points.is_on_wall(i)) return 0.0;
                     const double halfway = (found(i, j) + found(i, (j + 1) % m)) / 2;
                     return worse(std::abs(found(i, j) - u(two_pi * j / m)),
                                  std::abs(halfway - u(two_pi * (j + 0.5) / m)));
                   })
      .value;
}

/// A mesh's worst eps can lie in a narrow range that moves with N, such as just before its layer
/// regions reach their cap. So the largest error of a column is that of the peak near its row.
void close_in_on_peak(const Stages& stages, Radial kind, int n, double largest_peclet,
                      Study& study) {
  Study::Row& row = *std::ranges::max_element(
      study.rows, {}, [n](const Study::Row& one) { return magnitude_bits(one.values.at(n)); });
  double peclet = model_problem(1).eps / row.eps;
  for (const double step : {0.25, 0.125, 0.0625, 0.03125}) {
    for (const double near : {peclet / std::exp2(step), peclet * std::exp2(step)}) {
      if (near < 1 || near > std::min(0x1p16, largest_peclet)) continue;
      const double error = radial_errors(stages, near, n).at(kind);
      if (error > row.values[n]) std::tie(row.values[n], peclet) = std::tie(error, near);
    }
  }
}

}  // namespace

std::array<Study, 2> radial_model_errors(const Stages& stages, const std::vector<double>& peclets,
                                         const std::vector<int>& sizes, bool finds_peaks) {
  std::array<Study, 2> studies;
  for (const double peclet : peclets) {
    for (Study& study : studies) study.rows.push_back({model_problem(peclet).eps, {}, {}, 1});
    for (const int n : sizes) {
      const std::array<double, 2> errors = radial_errors(stages, peclet, n);
      for (const Radial kind : {smooth, layer})
        studies.at(kind).rows.back().values[n] = errors.at(kind);
    }
  }
  for (const int n : finds_peaks ? sizes : std::vector<int>{}) {
    for (const Radial kind : {smooth, layer})
      close_in_on_peak(stages, kind, n, peclets.back(), studies.at(kind));
  }
  return studies;
}

Study angular_model_errors(const Stages& stages, const std::vector<double>& peclets,
                           const std::vector<int>& sizes) {
  Stages direct = stages.on(built_in_mesh("uniform"));
  direct.method.solver = {"umfpack", 1e-11};  // errors of second order go down to 1e-6
  const auto solver = solver_for(direct);
  Study study;
  for (const double peclet : peclets) {
    Study::Row& row = study.rows.emplace_back(Study::Row{model_problem(peclet).eps, {}, {}, 1});
    for (const int m : sizes) row.values[m] = angular_error(*solver, peclet, m);
  }
  return study;
}

}  // namespace annulus::verify
