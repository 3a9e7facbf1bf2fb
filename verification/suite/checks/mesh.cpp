#include <cmath>

#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "study/case_traits.hpp"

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
  if (tiny_eps < harness.subject().smallest_eps)
    return finding.skip("the case does not allow a small eps");
  const Problem& problem = harness.problem(tiny_eps);
  const LayerConstants constants = layer_constants(problem);
  // Halfway, on a logarithmic scale, between a layer and the annulus.
  const double coarse = std::sqrt(tiny_eps * (problem.outer_radius - problem.inner_radius) *
                                  std::max(constants.inner, constants.outer));
  for (const int n : {8, 64, 1024}) {
    const Grid grid = harness.pipeline().grid(problem, n, 4);
    int inner = 0;
    int outer = n;
    while (inner < n && grid.width[inner] < coarse) ++inner;
    while (outer > 0 && grid.width[outer - 1] < coarse) --outer;
    const double unit = tiny_eps * std::log(n);
    finding.observe(1 - grid.inner_distance[inner] / (constants.inner * unit), grid, tiny_eps,
                    inner, 2);
    finding.observe(1 - grid.outer_distance[outer] / (constants.outer * unit), grid, tiny_eps,
                    outer, 0);
  }
  if (!finding.is_within_limit() && !has_layers(harness))
    finding.skip("the solution has no boundary layer");
}

}  // namespace

std::vector<BuiltInCheck> mesh_checks() {
  return {{"mesh.geometry",
           "The cells tile the annulus, and widths, distances, radii and angles agree.",
           "largest relative mismatch",
           at_most(1e-13, "a few hundred roundings, as in a sum of 256 widths"), geometry},
          {"mesh.layer-width",
           "The fine cells reach c eps ln N from each wall, where a layer has decayed to 1/N.",
           "fraction by which they fall short", at_most(1e-12, "rounding in a sum of 256 widths"),
           layer_width}};
}

}  // namespace annulus::verify
