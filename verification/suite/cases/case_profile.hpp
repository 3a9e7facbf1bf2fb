#pragma once

#include <vector>

#include "annulus/case.hpp"
#include "cases/assumptions.hpp"
#include "cases/boundary_layers.hpp"
#include "threads/once_cache.hpp"

namespace annulus::verify {

/// Whether a case's solution is taken as it is, or less its background_value. The checks take the
/// latter, so that adding a constant to u changes no verdict.
enum class Background { kept, removed };

/// What is true of a case, whatever the method. Threads share it. Bad data are a DataError.
class CaseProfile {
 public:
  CaseProfile(Case subject, Background background)
      : subject_(std::move(subject)), background_(background) {}

  [[nodiscard]] const Case& subject() const { return subject_; }
  /// With its layer constants filled in.
  const Problem& problem(double eps) { return at(eps).problem; }
  /// The case must have one. It throws DataError where it is not finite.
  Function exact(double eps);
  /// The rounding that the removed background has left in the values of u, with room for a
  /// formula's own.
  double rounding(double eps);
  /// The least a; for any other flow, its layer_speed.
  double alpha(double eps);
  /// Whether the flow is the paper's: along x, and it never stops.
  bool flows_along_x();
  /// The least eps that the case allows, and at which rounding does not decide its solution.
  double least_eps();

  /// The eps that is this fraction of max speed * (R2 - R1). Checks choose eps so, to be free of
  /// units.
  double eps_at(double fraction);
  /// A moderately small eps that the case allows.
  double typical_eps();

  const Assumptions& assumptions();
  /// Those of width eps. Empty if there are none, if the case allows no eps small enough to tell,
  /// or if it has neither a flow along x nor an exact solution.
  const std::vector<BoundaryLayer>& layers();

 private:
  struct AtEps {
    Problem problem;
    double removed;
  };
  const AtEps& at(double eps);

  Case subject_;
  Background background_;
  OnceCache<double, AtEps> problems_;
  OnceCache<double, double> alphas_;
  Once<double> unit_, least_eps_;
  Once<bool> is_along_x_;
  Once<Assumptions> assumptions_;
  Once<std::vector<BoundaryLayer>> layers_;
};

}  // namespace annulus::verify
