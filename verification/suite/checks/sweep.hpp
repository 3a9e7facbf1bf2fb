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

/// Every pairing of the values that the case allows with the sizes.
std::vector<Sample> samples(const Harness& harness, const std::vector<double>& eps,
                            const std::vector<Size>& sizes);

/// From 1 to 2^-100, on both sides of each transition point's cap.
std::vector<double> swept_eps(const Harness& harness);

/// Those, on sizes that include the smallest, M != N and odd M.
std::vector<Sample> standard_samples(const Harness& harness);

/// The case's operator, with f = 0 and zero boundary data.
Problem without_data(Problem problem);

System operator_system(Harness& harness, const Sample& sample);

}  // namespace annulus::verify
