#pragma once

#include <string>

#include "documents/document.hpp"
#include "runs/run_record.hpp"

namespace annulus::verify::reporting {

/// "41 passed, 0 failed, 7 skipped".
std::string verdict_line(const regression::Run& run);

/// A line for each check, the published tables, and the diagnosis of each failure. If `verbose`,
/// every check gets its diagnosis and its table.
std::string summary(const regression::Run& run, Format format, bool verbose);

}  // namespace annulus::verify::reporting
