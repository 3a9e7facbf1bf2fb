#pragma once

#include <string>
#include <utility>
#include <vector>

namespace annulus::verify::reporting {

struct Curve {
  std::string name;
  std::vector<std::pair<double, double>> points;  ///< those that are not positive are left out
  bool is_guide = false;                          ///< dashed, without markers
};

/// A PNG.
std::string log_log_plot(const std::string& title, const std::string& x_label,
                         std::vector<Curve> curves);

}  // namespace annulus::verify::reporting
