#pragma once

#include <filesystem>

#include "report/run_record.hpp"

namespace annulus::verify {

/// Adds the case's solution and approximate error, as in the paper's figures, if they can be
/// computed.
void add_figures(Workbench& bench, Run& run);

/// Writes run.json, index.html with its figures, junit.xml and summary.md.
void write_report(const Run& run, const std::filesystem::path& directory);

}  // namespace annulus::verify
