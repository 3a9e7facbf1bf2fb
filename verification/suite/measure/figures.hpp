#pragma once

#include <optional>
#include <string>
#include <vector>

#include "measure/sampling_plan.hpp"

namespace annulus::verify {

/// Values that are worth a picture.
struct Figure {
  std::string title;
  PointValues field;
  bool is_difference;
  std::string method;
  std::optional<Velocity> flow{};  ///< empty if it is along x
};

/// The flow that a picture should show: none if it runs from left to right, as its caption says.
std::optional<Velocity> flow_to_show(const Problem& problem);

/// The case's solution and approximate error, as in the paper's figures. Empty if a solve fails.
std::vector<Figure> solution_figures(Solves& solves, const SamplingPlan& plan);

/// A solution on which to show the place of a failure: at its eps, or a moderate one, or else
/// zeros.
Figure failure_figure(Solves& solves, const SamplingPlan& plan, const Location& where);

}  // namespace annulus::verify
