#pragma once

#include <string>
#include <vector>

#include "study/harness.hpp"

namespace annulus::verify {

/// A field that is worth a picture.
struct Figure {
  std::string title;
  Field field;
  bool is_difference;
};

/// The case's solution and approximate error, as in the paper's figures. Empty if a solve fails.
std::vector<Figure> solution_figures(Harness& harness);

}  // namespace annulus::verify
