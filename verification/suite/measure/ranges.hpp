// The values of N and eps that studies run over.
#pragma once

#include <vector>

namespace annulus::verify {

/// first, 2 * first, ... up to last.
std::vector<int> doublings(int first, int last);

/// The sizes whose differences give the orders at `n`: each N and its double.
std::vector<int> with_doubles(const std::vector<int>& n);

/// 2^0, 2^-1, ... 2^-20: the paper's values of eps.
std::vector<double> paper_eps();

}  // namespace annulus::verify
