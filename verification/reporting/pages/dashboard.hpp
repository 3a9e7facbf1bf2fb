#pragma once

#include <filesystem>
#include <string>

#include "history/store.hpp"

namespace annulus::verify::reporting {

/// It links to the report and the steps' logs that ci/nightly has left in `site`.
std::string dashboard_page(const regression::History& history, const std::filesystem::path& site);

}  // namespace annulus::verify::reporting
