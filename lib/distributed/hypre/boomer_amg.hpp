#pragma once

#include <memory>

#include "hypre/solve_on_ranks.hpp"
#include "sparse/sparse_solver.hpp"

namespace annulus::distributed {

/// GMRES, preconditioned by hypre's BoomerAMG, over all ranks. It needs a live Ranks. It sets up
/// in its first solve, so that a benchmark can time that without the copying of the matrix.
std::unique_ptr<SparseSolver> make_boomer_amg(const System& system, Sector sector,
                                              double tolerance);

}  // namespace annulus::distributed
