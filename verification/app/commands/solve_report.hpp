#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "annulus/solve.hpp"
#include "documents/document.hpp"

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
  bool is_outside = false;           ///< there is no mesh, stencil or assembly to report
  std::vector<double> peak_bytes{};  ///< of each process

  [[nodiscard]] bool succeeded() const {
    return converged && std::isfinite(error_bound.value_or(0));
  }
  /// Returns the exit status. A failed solve prints no numbers.
  [[nodiscard]] int print_as(reporting::Format format) const;
};

/// A validated command line, and the report that solving it will complete.
struct SolveRequest {
  Problem problem;
  Method method;
  SolveReport report;
  std::optional<Function> exact{};
};

}  // namespace annulus::verify::app
