// Problems of the suite's own making, in which one coordinate alone makes an error. That one can be
// refined so far that the order is sharp, which no case on N x N cells allows.
#pragma once

#include <string>
#include <vector>

#include "study/pipeline.hpp"

namespace annulus::verify {

/// Errors of the interpolant on two grids.
struct ModelErrors {
  std::string problem;
  struct AtSize {
    int n;
    double error;
    double peclet;  ///< at which it was measured
  } coarse, fine;
};

/// Smooth solutions, at moderate Peclet numbers.
std::vector<ModelErrors> errors_at_fixed_eps(const Pipeline& pipeline);

/// The largest errors over all Peclet numbers that the method's claims allow.
std::vector<ModelErrors> errors_over_all_eps(const Pipeline& pipeline, bool with_layer);

}  // namespace annulus::verify
