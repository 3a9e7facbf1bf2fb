#pragma once

#include <string>

#include "documents/document.hpp"
#include "runs/run_record.hpp"

namespace annulus::verify::reporting {

enum class Detail {
  brief,    ///< the causes of any failure, the method and the cases, on one screen
  list,     ///< and, as far as there is room, a line for each check and the published tables
  verbose,  ///< and every check's diagnosis and table
};

/// "PASS: 41 passed, 0 failed, 7 skipped".
std::string verdict_line(const regression::Run& run);

analysis::Table claims_table(const regression::Run& run);
analysis::Table cases_table(const regression::Run& run);

std::string summary(const regression::Run& run, Format format, Detail detail);

}  // namespace annulus::verify::reporting
