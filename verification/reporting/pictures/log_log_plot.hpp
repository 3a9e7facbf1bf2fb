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

struct Panel {
  std::string x_label;
  std::vector<Curve> curves;
  std::vector<std::pair<std::string, double>> slopes{};  ///< labelled lines to compare them with
};

/// A PNG, with the panels side by side. They share the first one's legend.
std::string log_log_plot(const std::string& title, std::vector<Panel> panels);

}  // namespace annulus::verify::reporting
