// A row applied to a Taylor series gives its moments. The first stands for the velocity and the
// second for the diffusion. That tests every row without a solve.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "annulus/solver.hpp"
#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "study/exact_error.hpp"
#include "study/location.hpp"

namespace annulus::verify {
namespace {

/// One row along r or along theta, beside the coefficients that it should stand for.
struct AxisRow {
  bool is_radial;
  double weight_behind, weight_ahead, behind, ahead;
  double diffusion, velocity;
  double speed;  ///< the largest that the velocity could be there

  [[nodiscard]] double first_moment() const {
    return weight_behind * behind - weight_ahead * ahead;
  }
  [[nodiscard]] double second_moment() const {
    return (weight_behind * behind * behind + weight_ahead * ahead * ahead) / 2;
  }
};

/// Calls visit(row, i, j) for both axes of each interior node.
void for_each_row(const Problem& problem, const System& system, const auto& visit) {
  const Grid& grid = system.grid;
  const double eps = problem.eps;
  const Field vx = nodal_values(problem.flow().x, grid);
  const Field vy = nodal_values(problem.flow().y, grid);
  for_each_interior_node(grid, [&](int i, int j, std::size_t k) {
    const double r = grid.radius[i];
    const double step = grid.angle_step;
    const double speed = std::hypot(vx(i, j), vy(i, j)) + eps / r;
    visit(AxisRow{true, system.inward[k], system.outward[k], grid.width[i - 1], grid.width[i], eps,
                  vx(i, j) * grid.cos[j] + vy(i, j) * grid.sin[j] - eps / r, speed},
          i, j);
    visit(AxisRow{false, system.clockwise[k], system.counterclockwise[k], step, step, eps / (r * r),
                  (vy(i, j) * grid.cos[j] - vx(i, j) * grid.sin[j]) / r, speed / r},
          i, j);
  });
}

void observe_rows(Harness& harness, Evidence& finding, const std::vector<Sample>& sweep,
                  double (*defect)(const AxisRow&)) {
  for (const Sample& sample : sweep) {
    const System system = operator_system(harness, sample);
    for_each_row(harness.problem(sample.eps), system, [&](const AxisRow& row, int i, int j) {
      if (finding.observe(defect(row), system.grid, sample.eps, i, j))
        finding.note(row.is_radial ? "along r" : "along theta");
    });
  }
}

struct MomentDefect {
  double size = 0;
  Location where{};
};

/// The largest relative errors of the velocity and of the diffusion, along one coordinate.
std::array<MomentDefect, 2> moment_defects(const Pipeline& pipeline, const Problem& problem,
                                           bool is_radial, int cells) {
  std::array<MomentDefect, 2> worst;
  const System system =
      is_radial ? pipeline.system(problem, cells, 5) : pipeline.system(problem, 4, 2 * cells);
  for_each_row(problem, system, [&](const AxisRow& row, int i, int j) {
    if (row.is_radial != is_radial) return;
    const std::array sizes{std::abs(row.first_moment() - row.velocity) / row.speed,
                           std::abs(row.second_moment() / row.diffusion - 1)};
    for (const int moment : {0, 1}) {
      if (magnitude_bits(sizes.at(moment)) > magnitude_bits(worst.at(moment).size))
        worst.at(moment) = {sizes.at(moment), locate_node(system.grid, problem.eps, i, j)};
    }
  });
  return worst;
}

/// A sound scheme may be wrong by O(1) where the cells change size, as finite volumes are. What all
/// share is that the moments tend to the coefficients on equal cells.
void consistency(Harness& harness, Evidence& finding) {
  Pipeline pipeline = harness.pipeline();
  pipeline.method.mesh = built_in_mesh("uniform");
  Problem problem = without_data(harness.problem(harness.profile.typical_eps()));
  // Diffusion then rules every cell, even those on the outer circle.
  problem.eps = std::max(
      harness.least_eps(),
      harness.profile.eps_at(problem.outer_radius / (problem.outer_radius - problem.inner_radius)));
  for (const bool is_radial : {true, false}) {
    const auto on_coarse = moment_defects(pipeline, problem, is_radial, 1024);
    const auto on_fine = moment_defects(pipeline, problem, is_radial, 16 * 1024);
    for (const int moment : {0, 1}) {
      const MomentDefect& coarse = on_coarse.at(moment);
      const MomentDefect& fine = on_fine.at(moment);
      // Rounding of a weight is amplified by the square of the cells, up to 1e9, in a formula that
      // cancels.
      const double order =
          fine.size <= 1e-6 ? infinity : std::log(coarse.size / fine.size) / std::log(16);
      if (!finding.observe(order, fine.where)) continue;
      finding.note(fmt::format(
          "the {} along {} is off by {:.2g} on the coarser grid, and {:.2g} on one 16 times finer",
          moment == 0 ? "velocity" : "diffusion", is_radial ? "r" : "theta", coarse.size,
          fine.size));
    }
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
  for (const Sample& thin : samples(harness.swept({0x1p-2, 0x1p-22}), {{16384, 4}, {4, 32768}}))
    sweep.push_back(thin);
  observe_rows(harness, finding, sweep, [](const AxisRow& row) {
    return std::abs(row.second_moment() - row.diffusion) /
           (row.speed * std::max(row.behind, row.ahead) + 16 * unit_roundoff * row.diffusion);
  });
}

void data(Harness& harness, Evidence& finding) {
  for (const auto [eps, n, m] : samples(harness.swept({0x1p-2, 0x1p-12}), {{16, 16}, {32, 13}})) {
    const Problem& problem = harness.problem(eps);
    const System system = harness.system(eps, n, m);
    const Array<double> apart = assemble_rhs(problem, system.grid);  // as for a further solve
    for_each_node(system.grid, [&](int i, int j, std::size_t k) {
      const auto compare = [&](const Function& function, double stored, const char* name) {
        double value = 0;
        function(system.grid.ray(j).part(i, 1), {&value, 1});
        const double defect =
            relative(std::abs(stored - value), std::max(std::abs(stored), std::abs(value)));
        if (finding.observe(defect, system.grid, eps, i, j)) finding.note(name);
      };
      for (const double rhs : {system.rhs[k], apart[k]}) {
        if (i == 0) compare(problem.inner, rhs, "the inner boundary value");
        if (i == n) compare(problem.outer, rhs, "the outer boundary value");
        if (i > 0 && i < n) compare(problem.f, rhs, "f");
      }
      if (i > 0 && i < n) compare(problem.b, system.b(k), "b");
    });
  }
}

}  // namespace

std::vector<BuiltInCheck> stencil_checks() {
  const auto half_claimed = [](const Method& method) {
    const Claims& claims = method.claims;
    return at_least(std::min(claims.order, 1.0) / 2,
                    "half the claimed order, or of 1: an error of 0.1 % in a term gives under 0.4");
  };
  const char* const changed =
      "The paper's stencil has changed. If that is meant, add the new one as a method of its own.";
  return {{"stencil.consistency",
           "On equal cells, the rows tend to the equation's velocity and diffusion.",
           "order at which the largest error in either falls",
           half_claimed,
           consistency,
           Sort::any_method,
           {},
           "The weights stand for another equation. On equal cells, (behind - ahead) h must tend "
           "to the velocity, and (behind + ahead) h^2 / 2 to the diffusion."},
          {"stencil.exactness",
           "Every row is exact for u = r and u = theta.",
           "largest error, as a fraction of the row's terms",
           always(at_most(1e-13, "rounding, with room for a few hundred operations")),
           exactness,
           Sort::conformance,
           {},
           changed},
          {"stencil.truncation",
           "Every row's truncation error for u = r^2 and u = theta^2 is O(h).",
           "largest error in the diffusion, in units of speed times cell width",
           always(at_most(1, "upwinding adds 1/2; an inconsistent row grows like 1/h")),
           truncation,
           Sort::conformance,
           {},
           changed},
          {"assembly.data",
           "Every row holds b, f and the boundary value of its own node.",
           "largest relative difference",
           always(at_most(1e-14, "the same function at the same point, up to rounding")),
           data,
           Sort::any_method,
           {},
           "The assembly takes that function at another point, or changes its value."}};
}

}  // namespace annulus::verify
