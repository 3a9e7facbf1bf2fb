#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "annulus/case.hpp"
#include "annulus/solve.hpp"
#include "convergence/richardson.hpp"
#include "data/profile.hpp"
#include "documents/document.hpp"
#include "geometry/line_points.hpp"

namespace annulus::verify::app {

/// What `annulus solve` prints.
struct SolveReport {
  std::string subject;
  double eps;
  int n, m;
  std::string mesh, stencil;
  LayerConstants layers;
  bool layers_are_estimated;
  std::vector<Point> points;

  std::string solver{}, message{};
  bool converged = false;
  int iterations = 0;
  double min = 0, max = 0;
  std::vector<double> values{};  ///< at `points`
  double assemble_seconds = 0, solve_seconds = 0;
  std::optional<double> error_bound{};
  std::optional<double> error{};     ///< against the exact solution
  bool shows_mesh = true;            ///< or else there is no mesh, stencil or assembly to report
  std::vector<double> peak_bytes{};  ///< of each process
  std::array<double, 2> flux{};      ///< through the inner and the outer circle
  std::optional<std::array<double, 2>> exact_flux{};
  /// With --extrapolate: the two fluxes, and then the points.
  std::vector<analysis::Extrapolation> limits{};
  double expected_order = 1;
  std::optional<reporting::Profile> profile{};  ///< of --line or --wall, unless it went to a file
  std::string profile_key{};                    ///< its name in the JSON

  [[nodiscard]] bool succeeded() const {
    return converged && std::isfinite(error_bound.value_or(0));
  }
  /// Returns the exit status. A failed solve prints no numbers.
  [[nodiscard]] int print_as(reporting::Format format) const;
};

/// A validated command line, and the report that solving it will complete.
struct SolveRequest {
  Case definition;
  Problem problem;
  Method method;
  SolveReport report;
  LinePoints line{};

  /// Those of the report, and then those of the line.
  [[nodiscard]] std::vector<Point> points() const {
    std::vector<Point> all = report.points;
    all.insert(all.end(), line.points.begin(), line.points.end());
    return all;
  }
};

}  // namespace annulus::verify::app
