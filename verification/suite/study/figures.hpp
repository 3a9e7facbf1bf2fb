#pragma once

#include <optional>
#include <string>
#include <vector>

#include "study/harness.hpp"

namespace annulus::verify {

/// A field that is worth a picture.
struct Figure {
  std::string title;
  Field field;
  bool is_difference;
  std::string method;
  std::optional<Velocity> flow{};  ///< empty if it is along x
};

/// The flow that a picture should show: none if it is along x.
std::optional<Velocity> flow_to_show(const Problem& problem);

/// The case's solution and approximate error, as in the paper's figures. Empty if a solve fails.
std::vector<Figure> solution_figures(Harness& harness);

/// Such as "upwind stencil on the shishkin mesh".
std::string method_text(const Method& method);

/// A solution on which to show the place of a failure: at its eps, or a moderate one, or else
/// zeros.
Figure failure_figure(Harness& harness, const Location& where);

}  // namespace annulus::verify
