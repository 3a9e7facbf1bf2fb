#pragma once

#include "annulus/system.hpp"
#include "solver/multigrid/ring.hpp"

namespace annulus::multigrid {

/// Where the flow, as the weights show it, comes from and where it goes.
struct FlowOrder {
  int outflow;  ///< the grid's line that is line 0 of the ring
  Ring ring;
  /// Whether it runs from the ring's top down both halves, so that one sweep follows it.
  bool is_one_way;

  /// The grid's line that is line j of the ring.
  [[nodiscard]] int line(int j) const { return (outflow + j) % ring.m; }
};

FlowOrder flow_order(const System& system);

}  // namespace annulus::multigrid
