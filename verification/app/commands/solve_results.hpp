// What `annulus solve` makes of a solution, whichever solver it came from.
#pragma once

#include "commands/commands.hpp"
#include "solvers/solver_under_test.hpp"

namespace annulus::verify::app {

/// Completes the report. The answer holds the request's points, and the slopes.
void add_results(const SolveCommand& command, SolveRequest& task, const SolverUnderTest& solver,
                 const Answer& answer);

}  // namespace annulus::verify::app
