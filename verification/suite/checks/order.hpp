// Judges convergence on a whole sequence of grids. One pair proves little: sound meshes show
// single orders of 0.07 and -0.07.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checks/check.hpp"
#include "convergence/uniformity.hpp"

namespace annulus::verify {

struct OrderTest {
  std::string quantity;  ///< the title of the table
  std::vector<double> eps;
  std::function<Study(const std::vector<double>& eps, const std::vector<int>& n)> study;
  int coarsest, finest;
  int reach = 1;            ///< its value at N needs a solve at this many times N
  bool is_uniform = false;  ///< judges the table as a whole, and not each eps apart
  int most_refinements = 2;
  double convincing_order = 0;  ///< a lower one is looked at on finer grids, even if it would pass
};

/// Observes the sustained order, on finer grids too if it is short at first.
analysis::UniformOrder observe_order(Harness& harness, Evidence& finding, const OrderTest& test);

/// What dividing by the claimed power of ln N adds to an order between two grids.
double order_of_logarithm(const Claims& claims, double coarse, double fine);

/// If the case's f or boundary data are not those of its exact solution, says so.
std::optional<std::string> blame_exact_data(Harness& harness);

}  // namespace annulus::verify
