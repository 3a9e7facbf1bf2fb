#pragma once

namespace annulus::verify::regression {

/// The name under which its time is stored in a run.
inline constexpr const char* reference_workload_name = "reference_workload";

/// Seconds for a fixed mix of streaming and arithmetic that uses none of the solver. It tells a
/// slow machine from slow code. Changing it would break every stored history.
double time_reference_workload();

}  // namespace annulus::verify::regression
