// hypre's structured multigrids, as preconditioners of BiCGSTAB. They need a live Ranks, and M a
// power of two. They set up in their first solve.
#pragma once

#include "annulus/system.hpp"
#include "sparse/sparse_solver.hpp"

namespace annulus::benchmarks {

std::unique_ptr<SparseSolver> make_smg(const System& system, double tolerance);
std::unique_ptr<SparseSolver> make_pfmg(const System& system, double tolerance);

}  // namespace annulus::benchmarks
