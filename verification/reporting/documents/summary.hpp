#pragma once

#include <string>

#include "documents/document.hpp"
#include "runs/run_record.hpp"

namespace annulus::verify::reporting {

enum class Detail {
  brief,    ///< a line for each case, and the diagnosis of each failure
  tables,   ///< and the published tables
  list,     ///< and a line for each check
  verbose,  ///< and every check's diagnosis and table
};

/// "41 passed, 0 failed, 7 skipped".
std::string verdict_line(const regression::Run& run);

/// One line: what was shown of the case, and what was not.
std::string case_line(const regression::Run& run, const CaseVerdict& verdict);

std::string summary(const regression::Run& run, Format format, Detail detail);

}  // namespace annulus::verify::reporting
