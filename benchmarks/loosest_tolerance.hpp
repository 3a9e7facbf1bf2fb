// An iterative peer stops on its residual, which says little about its error. So its tolerance is
// searched for, and the search is not timed.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

namespace annulus::benchmarks {

struct Attempt {
  double error;  ///< NaN if the solve failed
  int iterations;
};

/// A tolerance at which `attempt` reaches `allowed_error`, such that one iteration fewer, or 1.25
/// times the tolerance, does not. Nothing if there is none.
inline std::optional<double> loosest_tolerance(double allowed_error,
                                               const std::function<Attempt(double)>& attempt) {
  constexpr double tightest = 1e-15;  // rounding
  constexpr double loosest = 0.1;
  constexpr double hopeless_error = 1e-3;
  struct End {
    double tolerance;
    int iterations;
  };
  std::optional<End> enough;
  std::optional<End> too_loose;
  for (double tolerance = allowed_error;;) {
    const auto [error, iterations] = attempt(tolerance);
    (error <= allowed_error ? enough : too_loose) = End{tolerance, iterations};
    // Until both ends are known, assume that the error follows the tolerance, and overshoot.
    if (enough && too_loose) {
      if (enough->iterations <= too_loose->iterations + 1 ||
          too_loose->tolerance <= 1.25 * enough->tolerance) {
        return enough->tolerance;
      }
      tolerance = std::sqrt(enough->tolerance * too_loose->tolerance);
    } else if (enough) {
      if (tolerance >= loosest) return tolerance;
      tolerance = std::min(loosest, tolerance * std::min(2 * allowed_error / error, 1e3));
    } else {
      if (tolerance <= tightest || !(error < hopeless_error)) return std::nullopt;
      tolerance = std::max(tightest, tolerance * allowed_error / error / 2);
    }
  }
}

}  // namespace annulus::benchmarks
