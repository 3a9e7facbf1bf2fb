// One run in the forms that other tools read.
#pragma once

#include <string>

#include "history/night.hpp"

namespace annulus::verify::reporting {

std::string junit_xml(const regression::Night& night);

/// Tags that CTest turns into CDash measurements, when it finds them in a test's output.
std::string ctest_measurements(const regression::Night& night);

/// The timings and counts, for github-action-benchmark's tool `customSmallerIsBetter`.
std::string github_benchmark_json(const regression::Night& night);

/// Bencher Metric Format, for its adapter `json`.
std::string bencher_json(const regression::Night& night);

}  // namespace annulus::verify::reporting
