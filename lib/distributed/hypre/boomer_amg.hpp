#pragma once

#include <memory>

#include "solver/corrector.hpp"

namespace annulus::verify {

/// The lines that one rank owns.
struct Sector {
  int first, count;
  int m;     ///< lines in the whole annulus
  int halo;  ///< lines before `first` in the rank's own System
};

/// GMRES, preconditioned by hypre's BoomerAMG, over all ranks. It needs a live Ranks.
std::unique_ptr<Corrector> make_boomer_amg(const System& system, Sector sector, double tolerance);

}  // namespace annulus::verify
