// Points that resolve the layers whatever mesh a method has. Audit records hold values at them.
#pragma once

#include "annulus/mesh.hpp"

namespace annulus::verify {

/// Even spacing, and near each wall distances that grow by sqrt(2) from eps/64a to 64 eps/a. The
/// counts are odd, so that the probes fall between the nodes of the usual meshes.
Grid probe_grid(const Problem& problem);

/// The points at which an outside solver is asked for u. Nothing is known of its cells, so these
/// also fill the gap between the layer and the even spacing, where an unresolved layer is spread.
Grid outside_points(const Problem& problem);

}  // namespace annulus::verify
