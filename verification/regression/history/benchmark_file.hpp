#pragma once

#include <filesystem>

#include "json/json.hpp"

namespace annulus::verify::regression {

/// A file of Google Benchmark, as parts of a run record.
struct BenchmarkResults {
  Json timings = Json::array();   ///< measurements, in seconds; repetitions give their median
  Json failures = Json::array();  ///< the `name` and the `error` of each
};

/// Throws InputError.
BenchmarkResults read_benchmarks(const std::filesystem::path& file);

}  // namespace annulus::verify::regression
