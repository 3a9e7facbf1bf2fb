// The suite's own problems, on which the checks about the method run.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "annulus/case.hpp"

namespace annulus::verify {

/// The suite's own domain and flow. vx and vy both change sign, unless the flow must be along x.
Problem model_setting(bool is_along_x);

/// A smooth solution on the domain and in the flow of `setting`, with b > 0, f, and data on each
/// wall.
Case smooth_model(const Problem& setting);

/// The same with a layer of width eps wherever the flow leaves squarely. Empty if it does nowhere.
std::optional<Case> layer_model(const Problem& setting);

/// The terms that this flow cannot exercise, such as "vy" or "a negative vx".
std::vector<std::string> terms_not_in(const Problem& setting);

}  // namespace annulus::verify
