#pragma once

#include <string>

#include "annulus/method_file.hpp"

namespace annulus::verify {

struct AdapterVerdict {
  bool is_right;
  std::string message;  ///< what it got wrong, or how near it came
};

/// Solves one small problem in which every term counts, on two grids. If the answer is wrong, it
/// looks for the mistake that would give it. Throws StartError.
AdapterVerdict check_adapter(const MethodFile& file);

}  // namespace annulus::verify
