// Each rank assembles one sector, with a halo line on either side. Only the mesh's 1D arrays are
// held whole.
#pragma once

#include <vector>

#include "annulus/flux.hpp"
#include "annulus/solve.hpp"
#include "hypre/ranks.hpp"

namespace annulus::distributed {

/// The lines that one rank owns.
struct Sector {
  int first, count;
  int m;     ///< lines in the whole annulus
  int halo;  ///< lines before `first` in the rank's own System
};

struct SectorSystem {
  Sector sector{};
  Grid whole;
  System system;
};

/// This rank's part. It does not communicate, and throws what `assemble` does.
SectorSystem assemble_sector(const Ranks& ranks, const Problem& problem, const Method& method,
                             int n, int m);

// Every rank must make these calls, in the same order.

/// The field is that of this rank's sector.
Solution solve_on_ranks(const Ranks& ranks, const SectorSystem& part, const SolverOptions& options);

/// The interpolant at a point of any rank's sector.
double value_on_ranks(const Ranks& ranks, const SectorSystem& part, const Field& field,
                      const Point& point);

/// The flux through a whole circle.
double flux_on_ranks(const Ranks& ranks, const Field& field, Wall wall);

}  // namespace annulus::distributed
