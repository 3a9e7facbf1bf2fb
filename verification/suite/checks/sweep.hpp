// The discrete problems on which most checks are tried.
#pragma once

#include <vector>

#include "annulus/nodes.hpp"
#include "study/harness.hpp"

namespace annulus::verify {

struct Sample {
  double eps;
  int n, m;
};

struct Size {
  int n, m;
};

/// Every pairing of the values with the sizes.
std::vector<Sample> samples(const std::vector<double>& eps, const std::vector<Size>& sizes);

/// Peclet numbers from 4 to 2^100, on both sides of each transition point's cap, and the user's
/// own.
std::vector<double> swept_eps(Harness& harness);

/// The eps of these fractions, and the user's own.
std::vector<double> with_users_eps(Harness& harness, const std::vector<double>& fractions);

/// max|u|, with room for the rounding of a removed background: errors are fractions of this.
double scale_of(Harness& harness, double largest_u, double eps);

/// Where a sequence of grids starts: at 16, or lower if that leaves too few below the largest.
int coarsest_n(const Harness& harness);

/// The sweep, on one or two small grids.
std::vector<Sample> small_samples(Harness& harness);

/// The sweep, on sizes that include the smallest, M != N and odd M.
std::vector<Sample> standard_samples(Harness& harness);

/// The case's operator, with f = 0 and zero boundary data.
Problem without_data(Problem problem);

System operator_system(Harness& harness, const Sample& sample);

}  // namespace annulus::verify
