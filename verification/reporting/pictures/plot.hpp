#pragma once

#include <string>
#include <utility>
#include <vector>

namespace annulus::verify::reporting {

struct Curve {
  std::string name;
  std::vector<std::pair<double, double>> points;  ///< it breaks off where an axis cannot show one
  bool is_guide = false;                          ///< dashed, without markers
};

struct Panel {
  std::string x_label;
  std::vector<Curve> curves;
  std::vector<std::pair<std::string, double>> slopes{};  ///< labelled lines to compare them with
  bool is_linear = false;  ///< in place of two logarithmic axes; it has no markers and no slopes
};

/// A PNG, with the panels side by side. They share the first one's legend.
std::string plot_picture(const std::string& title, const std::vector<Panel>& panels);

}  // namespace annulus::verify::reporting
