#pragma once

#include <span>
#include <string>

#include "formula/graph.hpp"

namespace annulus::formula {

/// In any spelling that `call` takes.
bool is_function(const std::string& name);

/// Applies the function or operator `name`. Throws InputError, starting with `place`.
Term call(const std::string& name, std::span<const Term> arguments, const std::string& place);

}  // namespace annulus::formula
