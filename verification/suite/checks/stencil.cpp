// A row applied to a Taylor series gives its moments. The first must equal the velocity and the
// second the diffusion, whatever the scheme. That tests every row without a solve.
#include <algorithm>
#include <array>
#include <cmath>

#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "study/exact_error.hpp"

namespace annulus::verify {
namespace {

/// One row along r or along theta, beside the coefficients that it should stand for.
struct AxisRow {
  const char* name;
  double weight_behind, weight_ahead, behind, ahead;
  double diffusion, velocity;
  double speed;  ///< the largest that the velocity could be there
};

void observe_rows(Harness& harness, Evidence& finding, const std::vector<Sample>& sweep,
                  double (*defect)(const AxisRow&)) {
  for (const Sample& sample : sweep) {
    const System system = operator_system(harness, sample);
    const Grid& grid = system.grid;
    const double eps = sample.eps;
    const Field a = nodal_values(harness.problem(eps).a, grid);
    for_each_interior_node(grid, [&](int i, int j, std::size_t k) {
      const double r = grid.radius[i];
      const double step = grid.angle_step;
      for (const AxisRow& row :
           {AxisRow{"along r", system.inward[k], system.outward[k], grid.width[i - 1],
                    grid.width[i], eps, a(i, j) * grid.cos[j] - eps / r, a(i, j) + eps / r},
            AxisRow{"along theta", system.clockwise[k], system.counterclockwise[k], step, step,
                    eps / (r * r), -a(i, j) * grid.sin[j] / r, (a(i, j) + eps / r) / r}}) {
        if (finding.observe(defect(row), grid, eps, i, j)) finding.note(row.name);
      }
    });
  }
}

void exactness(Harness& harness, Evidence& finding) {
  observe_rows(harness, finding, standard_samples(harness), [](const AxisRow& row) {
    const double behind = row.weight_behind * row.behind;
    const double ahead = row.weight_ahead * row.ahead;
    return std::abs(behind - ahead - row.velocity) /
           (std::abs(behind) + std::abs(ahead) + row.speed);
  });
}

void truncation(Harness& harness, Evidence& finding) {
  std::vector<Sample> sweep = standard_samples(harness);
  // On very thin cells, numerical diffusion can no longer hide an error of 0.1 % in the true one.
  for (const Sample& thin : samples(harness, {1, 0x1p-20}, {{16384, 4}, {4, 32768}}))
    sweep.push_back(thin);
  observe_rows(harness, finding, sweep, [](const AxisRow& row) {
    const double moment =
        (row.weight_behind * row.behind * row.behind + row.weight_ahead * row.ahead * row.ahead) /
        2;
    return std::abs(moment - row.diffusion) /
           (row.speed * std::max(row.behind, row.ahead) + 16 * unit_roundoff * row.diffusion);
  });
}

void data(Harness& harness, Evidence& finding) {
  for (const auto [eps, n, m] : samples(harness, {1, 0x1p-10}, {{16, 16}, {32, 13}})) {
    const Problem& problem = harness.problem(eps);
    const System system = harness.system(eps, n, m);
    for_each_node(system.grid, [&](int i, int j, std::size_t k) {
      const auto compare = [&](const Function& function, double stored, const char* name) {
        double value = 0;
        function(system.grid.ray(j).part(i, 1), {&value, 1});
        const double defect =
            relative(std::abs(stored - value), std::max(std::abs(stored), std::abs(value)));
        if (finding.observe(defect, system.grid, eps, i, j)) finding.note(name);
      };
      if (i == 0) return compare(problem.inner, system.rhs[k], "the inner boundary value");
      if (i == n) return compare(problem.outer, system.rhs[k], "the outer boundary value");
      compare(problem.f, system.rhs[k], "f");
      compare(problem.b, system.b(k), "b");
    });
  }
}

}  // namespace

std::vector<BuiltInCheck> stencil_checks() {
  return {
      {"stencil.exactness", "Every row is exact for u = r and u = theta.",
       "largest error, as a fraction of the row's terms",
       at_most(1e-13, "rounding, with room for a few hundred operations"), exactness},
      {"stencil.truncation", "Every row's truncation error for u = r^2 and u = theta^2 is O(h).",
       "largest error in the diffusion, in units of speed times cell width",
       at_most(1, "upwinding adds 1/2; an inconsistent row grows like 1/h"), truncation},
      {"assembly.data", "Every row holds b, f and the boundary value of its own node.",
       "largest relative difference",
       at_most(1e-14, "the same function at the same point, up to rounding"), data}};
}

}  // namespace annulus::verify
