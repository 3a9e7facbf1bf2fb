#pragma once

#include <string>

#include "history/store.hpp"

namespace annulus::verify {

std::string dashboard_page(const History& history);

}  // namespace annulus::verify
