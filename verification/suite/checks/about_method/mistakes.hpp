// Names the usual mistakes, once a check has failed. Nothing here decides a verdict.
#pragma once

#include <optional>
#include <string>

#include "checks/check.hpp"

namespace annulus::verify {

/// A mistake that the stencil's rows show. Empty too if the solver hides them.
std::optional<std::string> mistake_in_rows(const SolverUnderTest& solver, const Claims& claims);

/// A mistake in the equation that explains at least half of the answer's error, in `problem`, whose
/// solution is `exact`.
std::optional<std::string> mistake_in_equation(const Problem& problem, const Function& exact,
                                               const Answer& answer);

/// Looks for both on the model problem of the context. One that is found becomes the cause.
void blame_likely_mistake(CheckContext& model, Evidence& evidence);

}  // namespace annulus::verify
