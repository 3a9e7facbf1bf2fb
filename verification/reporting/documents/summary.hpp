#pragma once

#include <string>

#include "report/run_record.hpp"

namespace annulus::verify {

/// "41 passed, 0 failed, 7 skipped".
std::string verdict_line(const Run& run);

/// A line for each check, the published tables, and the diagnosis of each failure. If `verbose`,
/// every check gets its diagnosis and its table.
std::string summary(const Run& run, Format format, bool verbose);

}  // namespace annulus::verify
