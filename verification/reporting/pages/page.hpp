#pragma once

#include <string>

#include "json/json.hpp"

namespace annulus::verify::reporting {

/// One HTML file that holds its style, Chart.js, `data`, and the script from web/ that draws it.
/// The headline shows without JavaScript too.
std::string web_page(const std::string& title, const std::string& headline, bool is_good,
                     const std::string& script, const Json& data);

}  // namespace annulus::verify::reporting
