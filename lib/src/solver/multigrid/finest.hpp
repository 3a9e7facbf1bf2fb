// Between the system, in double precision, and the finest level, in single.
#pragma once

#include <span>

#include "annulus/system.hpp"
#include "solver/multigrid/line.hpp"

namespace annulus::multigrid {

/// One thread's room for a line's arrays in the order of the nodes, each padded with zeros.
class Staging {
 public:
  explicit Staging(int cells)
      : stride_((packs_for(cells) + 1) * std::size_t{lanes}), values_(6 * stride_, 0.0F) {}
  float* operator[](std::size_t array) { return &values_[array * stride_]; }

 private:
  std::size_t stride_;
  Array<float> values_;
};

/// Fills and factorises the line. `scales` gets each diagonal over its pivot, in the order of the
/// nodes. False if a weight is negative or not finite.
bool factorise_rows(const System& system, int j, const Line& line, float* scales, Staging& staging);

/// Fills the line again from those `scales`, with `factor` times the residual as its right-hand
/// side.
void load_rows(const System& system, std::span<const double> rhs, std::span<const double> u, int j,
               double factor, const float* scales, const Line& line, Staging& staging);

struct Change {
  double update = 0, magnitude = 0;
};

/// Adds `factor` times the line's correction to its interior nodes `u`.
Change add_correction(const Line& line, double factor, std::span<double> u, Staging& staging);

}  // namespace annulus::multigrid
