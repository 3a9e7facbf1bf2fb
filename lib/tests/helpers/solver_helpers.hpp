#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <string>

#include "annulus/case.hpp"

namespace annulus {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// The message of the InputError that `action` throws, or "no error".
std::string input_error(const std::function<void()>& action);

/// A case on 1 <= r <= 4, with `rest` after its [domain].
Case case_from(const std::string& rest);

/// The function's value at (r, theta) of the annulus 1 <= r <= 4.
double value_at(const Function& function, double r, double theta);

}  // namespace annulus
