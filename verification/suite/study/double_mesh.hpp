#pragma once

#include <vector>

#include "annulus/verify/study.hpp"
#include "study/harness.hpp"
#include "study/ranges.hpp"

namespace annulus::verify {

/// D^N for each eps and N: the largest difference between the interpolants on the N and 2N
/// meshes, over the nodes of either, with M = N. Each (eps, N) is solved once, as many at a time
/// as threads and memory allow. Throws InputError at once if even one solve cannot fit.
Study double_mesh_study(Harness& harness, const std::vector<double>& eps,
                        const std::vector<int>& n);

}  // namespace annulus::verify
