#pragma once

#include <string>

#include "audit/compare.hpp"
#include "output/document.hpp"

namespace annulus::verify {

/// As text, Markdown or JSON.
std::string comparison_report(const Comparison& comparison, Format format);

}  // namespace annulus::verify
