// Judges convergence on a whole sequence of grids. One pair proves little: sound meshes show
// single orders of 0.07 and -0.07.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checks/check.hpp"
#include "convergence/orders.hpp"

namespace annulus::verify {

struct OrderTest {
  std::string quantity;  ///< the title of the table
  std::function<Study(const std::vector<int>&)> study;
  int coarsest, finest;
  bool is_uniform;  ///< judges the maximum over eps, and not each eps apart
};

/// Observes the sustained order, on finer grids too if it is short at first.
void observe_order(Harness& harness, Evidence& finding, const OrderTest& test);

}  // namespace annulus::verify
