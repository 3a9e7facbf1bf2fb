#pragma once

#include <optional>
#include <string>

#include "convergence/rates.hpp"
#include "documents/document.hpp"

namespace annulus::verify::reporting {

/// CSV gets full precision.
std::string rates_report(const analysis::GridResults& results, const analysis::Rates& rates,
                         std::optional<analysis::Gate> gate, Format format);

/// A PNG of the errors, or of the steps between the values.
std::string rates_plot(const analysis::GridResults& results);

}  // namespace annulus::verify::reporting
