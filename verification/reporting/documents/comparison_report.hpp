#pragma once

#include <string>

#include "audit/compare.hpp"
#include "documents/document.hpp"

namespace annulus::verify::reporting {

/// As text, Markdown or JSON.
std::string comparison_report(const regression::Comparison& comparison, Format format);

}  // namespace annulus::verify::reporting
