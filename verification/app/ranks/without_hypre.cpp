#include "commands/commands.hpp"

namespace annulus::verify::app {

int SolveCommand::run_on_ranks() const {
  throw InputError("--solver " + method.solver + ": this build has no hypre and MPI");
}

}  // namespace annulus::verify::app
