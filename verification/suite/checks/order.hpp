// Judges convergence on a whole sequence of grids. One pair proves little: sound meshes show
// single orders of 0.07 and -0.07.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checks/check.hpp"

namespace annulus::verify {

/// The lower of two fitted orders: from the largest value on, since coarser grids may miss a
/// feature altogether, and over the three finest grids, where a plateau would show. Infinite if
/// the finest value is within `noise`.
double sustained_order(const ByResolution& sequence, double noise);

/// Sound meshes give 0.2 to 0.9 at practical N, and a uniform mesh 0.
inline constexpr double least_uniform_order = 0.15;

struct OrderTest {
  std::string quantity;  ///< the title of the table
  std::function<Study(const std::vector<int>&)> study;
  int coarsest, finest;
  bool is_uniform;  ///< judges the maximum over eps, and not each eps apart
};

/// Observes the sustained order, on finer grids too if it is short at first.
void observe_order(Workbench& bench, Finding& finding, const OrderTest& test);

}  // namespace annulus::verify
