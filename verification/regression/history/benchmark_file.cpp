#include "history/benchmark_file.hpp"

#include <map>
#include <set>
#include <string>
#include <vector>

#include "annulus/error.hpp"
#include "numbers/median.hpp"
#include "text/names.hpp"

namespace annulus::verify::regression {
namespace {

/// Before 1.8, Google Benchmark can skip only with an error.
bool is_skipped(const Json& row) {
  return is_flagged(row, "skipped") || text_field(row, "error_message").starts_with("skipped:");
}

struct RowName {
  std::string run, aggregate;
};

/// Before 1.5, only a suffix marks an aggregate. They never come singly, so "running_mean" is none.
RowName row_name(const Json& row, const std::set<std::string>& all_names) {
  const std::string name = row.at("name");
  if (row.contains("run_name") && row["run_name"].is_string())
    return {row["run_name"], text_field(row, "aggregate_name")};
  const std::size_t bar = name.rfind('_');
  if (bar == std::string::npos || text_field(row, "run_type") == "iteration") return {name, ""};
  const std::string run = name.substr(0, bar);
  const std::string suffix = name.substr(bar + 1);
  const auto is_in = [&](const std::set<std::string>& suffixes) {
    return suffixes.contains(suffix);
  };
  const bool is_aggregate =
      row.contains("aggregate_name") ||
      (is_in({"mean", "median", "stddev", "cv"}) && all_names.contains(run + "_mean") &&
       all_names.contains(run + "_stddev")) ||
      (is_in({"BigO", "RMS"}) && !row.contains("real_time"));
  return is_aggregate ? RowName{run, suffix} : RowName{name, ""};
}

/// Why the row has no time, if it has none. A failed benchmark's time of 0 is no speed-up.
std::string error_in(const Json& row) {
  if (is_flagged(row, "error_occurred"))
    return "the benchmark reports an error: " + text_field(row, "error_message", "no message");
  const bool has_time = row.contains("real_time") && number_from(row["real_time"]) > 0;
  return has_time ? "" : "the benchmark reports no time";
}

double seconds_in(const Json& row) {
  const std::map<std::string, double> units{{"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
  const std::string unit = text_field(row, "time_unit", "ns");
  if (!units.contains(unit))
    throw InputError(unknown_name("time unit", unit, {"ns", "us", "ms", "s"}));
  return number_from(row["real_time"]) * units.at(unit);
}

}  // namespace

BenchmarkResults read_benchmarks(const std::filesystem::path& file) {
  std::map<std::string, std::map<std::string, std::vector<double>>> times;  // by run and aggregate
  std::map<std::string, std::string> errors;
  read_json(file, [&](const Json& json) {
    std::set<std::string> all_names;
    for (const Json& row : json.at("benchmarks"))
      all_names.insert(row.at("name").get<std::string>());
    for (const Json& row : json.at("benchmarks")) {
      const auto [run, aggregate] = row_name(row, all_names);
      if (is_skipped(row) || (!aggregate.empty() && aggregate != "median" && aggregate != "mean"))
        continue;
      if (const std::string error = error_in(row); !error.empty()) {
        errors.try_emplace(run, error);
      } else {
        times[run][aggregate].push_back(seconds_in(row));
      }
    }
    if (times.empty() && errors.empty()) throw InputError("it holds no benchmark");
  });
  BenchmarkResults results;
  for (const auto& [name, error] : errors) {
    times.erase(name);
    results.failures.push_back({{"name", name}, {"error", error}});
  }
  for (auto& [name, kinds] : times) {
    const std::vector<double>& values =
        kinds.contains("median") ? kinds["median"] : kinds.begin()->second;
    results.timings.push_back(
        {{"name", name}, {"value", median_of(values)}, {"unit", "s"}, {"kind", "timing"}});
  }
  return results;
}

}  // namespace annulus::verify::regression
