#include "documents/exports.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "documents/document.hpp"
#include "text/names.hpp"

namespace annulus::verify::reporting {

namespace {

/// What an export gives when it has nothing else, since its consumer refuses an empty one.
Measurement failed_checks(const regression::Night& night) {
  const auto count = std::ranges::count_if(night.checks, is_red, &regression::NightCheck::status);
  return {"failed checks", static_cast<double>(count), "checks", MeasurementKind::count};
}

}  // namespace

std::string junit_xml(const regression::Night& night) {
  const auto count = [&](Status status) {
    return std::ranges::count(night.checks, status, &regression::NightCheck::status);
  };
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "  <testsuite name=\"annulus\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\" "
      "timestamp=\"{:%Y-%m-%dT%H:%M:%S}\" hostname=\"{}\">\n",
      night.checks.size(), count(Status::fail) + count(Status::inconclusive), count(Status::skip),
      fmt::gmtime(static_cast<std::time_t>(night.seconds)), xml_text(night.machine));
  for (const regression::NightCheck& check : night.checks) {
    xml += fmt::format(R"(    <testcase classname="{}" name="{}">)",
                       xml_text(check.name.substr(0, check.name.find('/'))), xml_text(check.name));
    if (check.status == Status::skip)
      xml += fmt::format("<skipped message=\"{}\"/>", xml_text(check.detail));
    if (is_red(check.status)) {
      const std::string figures = figures_text(check);
      xml += fmt::format(R"(<failure message="{}">{}</failure>)",
                         xml_text((check.status == Status::fail ? "" : "inconclusive: ") +
                                  (figures.empty() ? "it fails, with no figure" : figures)),
                         xml_text(check.detail));
    }
    xml += "</testcase>\n";
  }
  return xml + "  </testsuite>\n</testsuites>\n";
}

std::string ctest_measurements(const regression::Night& night) {
  std::string tags = "CTEST_FULL_OUTPUT\n";  // or CTest cuts a passing test's output at 1 KiB
  const auto add = [&](const std::string& name, double value) {
    if (!std::isfinite(value)) return;
    tags +=
        fmt::format("<CTestMeasurement type=\"numeric/double\" name=\"{}\">{}</CTestMeasurement>\n",
                    xml_text(name), value);
  };
  for (const regression::NightCheck& check : night.checks) add(check.name, check.value);
  for (const Measurement& m : night.measurements) add(m.name, m.value);
  return tags;
}

std::string github_benchmark_json(const regression::Night& night) {
  Json entries = Json::array();
  const auto add = [&](const Measurement& m) {
    entries.push_back({{"name", m.name}, {"unit", m.unit}, {"value", m.value}});
  };
  for (const Measurement& m : night.measurements) {
    const bool is_cost = m.kind == MeasurementKind::timing || m.kind == MeasurementKind::count;
    if (is_cost && std::isfinite(m.value)) add(m);
  }
  if (entries.empty()) add(failed_checks(night));
  return json_text(entries);
}

std::string bencher_json(const regression::Night& night) {
  const std::map<std::string, double> nanoseconds{{"ns", 1}, {"us", 1e3}, {"ms", 1e6}, {"s", 1e9}};
  Json benchmarks = Json::object();
  const auto add = [&](const Measurement& m) {
    if (m.kind == MeasurementKind::timing && nanoseconds.contains(m.unit)) {
      benchmarks[m.name]["latency"]["value"] =
          m.value * nanoseconds.at(m.unit);  // its built-in measure
    } else {
      benchmarks[m.name][name_of(m.kind, measurement_kind_names)]["value"] = m.value;
    }
  };
  for (const Measurement& m : night.measurements) {
    if (std::isfinite(m.value)) add(m);
  }
  if (benchmarks.empty()) add(failed_checks(night));
  return json_text(benchmarks);
}

}  // namespace annulus::verify::reporting
