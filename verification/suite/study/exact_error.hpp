#pragma once

#include <vector>

#include "annulus/verify/study.hpp"
#include "study/harness.hpp"

namespace annulus::verify {

/// The function's values at the nodes.
Field nodal_values(const Function& function, Grid grid);

enum class Probes {
  fixed,                  ///< the same for every N, as audit records hold them
  fixed_and_cell_centres  ///< also sees a thin interior layer, which may lie between the fixed ones
};

/// The exact solution at the fixed probes, which for an outside solver are its points.
Field probed_exact(Harness& harness, double eps);

/// The largest error of the interpolant, and the node of `field` that is nearest to it. `probed`
/// is u at the fixed probes.
Peak largest_error(const Pipeline& pipeline, const Field& field, const Function& u,
                   const Field& probed, Probes probes);

/// That error at all the probes, for one solve.
double error_of(const Field& field, const Method& method, const Problem& problem,
                const Function& u);

/// That error for each eps and N, with M = N, for a case with an exact solution. It is
/// measured on points that resolve the layers whatever the mesh: at the nodes alone, a uniform
/// mesh would look far better than a sound one.
Study exact_error_study(Harness& harness, const std::vector<double>& eps, const std::vector<int>& n,
                        Probes probes = Probes::fixed);

}  // namespace annulus::verify
