#include <cmath>

#include "checks/conditions.hpp"
#include "checks/layer_width.hpp"
#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"

namespace annulus::verify {
namespace {

void geometry(Harness& harness, Evidence& finding) {
  for (const auto [eps, n, m] : standard_samples(harness)) {
    const Problem& problem = harness.problem(eps);
    const Grid grid = harness.pipeline().grid(problem, n, m);
    const auto observe = [&](double defect, int i, int j, const char* what) {
      if (finding.observe(std::abs(defect), grid, eps, i, j)) finding.note(what);
    };
    for (int i = 0; i < n; ++i) {
      const double h = grid.width[i];
      observe(h > 0 ? 0 : infinity, i, 0, "the sign of a width");
      observe((grid.inner_distance[i] + h) / grid.inner_distance[i + 1] - 1, i, 0,
              "a width against the inner distances");
      observe((grid.outer_distance[i + 1] + h) / grid.outer_distance[i] - 1, i, 0,
              "a width against the outer distances");
    }
    for (int i = 0; i <= n; ++i) {
      observe(
          (problem.inner_radius + grid.inner_distance[i] - grid.radius[i]) / problem.outer_radius,
          i, 0, "a radius against its inner distance; do the widths sum to R2 - R1?");
      observe((grid.radius[i] + grid.outer_distance[i]) / problem.outer_radius - 1, i, 0,
              "a radius against its outer distance; do the widths sum to R2 - R1?");
    }
    observe(grid.angle_step * m / two_pi - 1, 0, 0, "the angle step against 2 pi / M");
    for (int j = 0; j < m; ++j) {
      const double theta = two_pi * j / m;
      observe(grid.theta[j] - theta, 0, j, "theta against 2 pi j / M");
      observe(std::hypot(grid.cos[j] - std::cos(theta), grid.sin[j] - std::sin(theta)), 0, j,
              "cos and sin of theta");
    }
  }
}

void layer_width(Harness& harness, Evidence& finding) {
  const LayerRemainder remainder = layer_remainder(harness);
  finding.observe(remainder.order, remainder.where);
  finding.note(remainder.description);
  finding.blame(remainder.cause);
}

}  // namespace

std::vector<BuiltInCheck> mesh_checks() {
  const auto claimed = [](const Method& method) {
    const Claims& claims = method.claims;
    return at_least(
        least_remainder_order(claims),
        "the claimed uniform_order, less 2 %, so that a region of just the right width passes");
  };
  return {{"mesh.geometry",
           "The cells tile the annulus, and widths, distances, radii and angles agree.",
           "largest relative mismatch",
           always(at_most(1e-13, "a few hundred roundings, as in a sum of 256 widths")),
           geometry,
           Sort::any_method,
           {},
           "The mesh rule must give N positive widths that sum to R2 - R1. Form them from eps, not "
           "as differences of radii."},
          {"mesh.layer-width",
           "What is left of the case's layers, where the fine cells end, falls at the claimed "
           "uniform rate.",
           "its order, with the claimed power of ln N divided out", claimed, layer_width,
           Sort::claim, unless_layers, "", "", UniformRole::refutes}};
}

}  // namespace annulus::verify
