// What `annulus solve` makes of a solution, whichever solver it came from.
#pragma once

#include "commands/commands.hpp"
#include "study/pipeline.hpp"
#include "study/reading.hpp"

namespace annulus::verify::app {

/// Completes the report. `reading` holds the request's points, and `field` is the whole solution.
/// Throws ComputeError if a further solve fails.
void add_results(const SolveCommand& command, SolveRequest& task, const Pipeline& pipeline,
                 const Reading& reading, const Field& field);

}  // namespace annulus::verify::app
