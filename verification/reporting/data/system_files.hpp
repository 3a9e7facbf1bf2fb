// The system over the interior nodes, in Matrix Market. Node (i, j) is row j (N - 1) + i.
#pragma once

#include "annulus/system.hpp"
#include "files/atomic_file.hpp"

namespace annulus::verify::reporting {

void write_matrix(const System& system, AtomicFile& file);

/// With the boundary values moved to it.
void write_rhs(const System& system, AtomicFile& file);

}  // namespace annulus::verify::reporting
