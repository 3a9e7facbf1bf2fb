// P. W. Hemker, J. Comput. Appl. Math. 76 (1996): a = 1 and f = 0 outside the unit circle, and
// u = 1 on it. With k = 1/(2 eps), e_0 = 1 and e_n = 2 otherwise,
//
//     u = exp(k x) * sum_n e_n (-1)^n I_n(k) K_n(k r) / K_n(k) * cos(n theta).
#pragma once

#include "annulus/problem.hpp"

namespace annulus::verify {

/// The sum cancels by about exp(1/eps), so it is taken in 50 digits. Throws InputError for
/// eps < 2^-6, where that leaves too few.
Function hemker_solution(double eps);

}  // namespace annulus::verify
