#pragma once

#include <string>

#include "history/store.hpp"

namespace annulus::verify::reporting {

std::string dashboard_page(const regression::History& history);

}  // namespace annulus::verify::reporting
