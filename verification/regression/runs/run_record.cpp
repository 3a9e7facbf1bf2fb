#include "runs/run_record.hpp"

#include <fmt/chrono.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "runs/source_version.hpp"
#include "text/names.hpp"

namespace annulus::verify::regression {
namespace {

std::string from_environment(const char* name, const std::string& fallback) {
  const char* const value = std::getenv(name);
  return value != nullptr && *value != 0 ? value : fallback;
}

std::string host_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "unknown";
}

Json to_json(const Measurement& m) {
  Json json{{"name", m.name},
            {"value", m.value},
            {"unit", m.unit},
            {"kind", name_of(m.kind, measurement_kind_names)}};
  if (m.kind == MeasurementKind::exact) json["tolerance"] = m.tolerance;
  return json;
}

}  // namespace

Run::Run()
    : time(from_environment("ANNULUS_TIME",
                            fmt::format("{:%Y-%m-%dT%H:%M:%S}Z", fmt::gmtime(std::time(nullptr))))),
      commit(from_environment("ANNULUS_COMMIT", source_commit())),
      subject(commit == source_commit() ? source_subject() : ""),
      machine(from_environment("ANNULUS_MACHINE", host_name())) {}

int Run::count(Status status) const {
  return static_cast<int>(
      std::ranges::count(outcomes, status, [](const Outcome& o) { return o.result.status; }));
}

Json to_json(const CheckResult& result) {
  Json json{{"name", result.name},
            {"status", to_text(result.status)},
            {"value", result.value},
            {"limit", result.limit},
            {"bound", result.limit_is_minimum ? "at least" : "at most"},
            {"claim", result.claim},
            {"measure", result.measure},
            {"limit_reason", result.limit_reason},
            {"detail", result.detail},
            {"repeat", result.repeat}};
  if (const auto& at = result.worst) {
    json["worst"] = {{"eps", at->eps}, {"n", at->n}, {"m", at->m},         {"i", at->i},
                     {"j", at->j},     {"r", at->r}, {"theta", at->theta}, {"region", at->region}};
  }
  return json;
}

Json run_record(const Run& run) {
  Json checks = Json::array();
  Json measurements = Json::array();
  for (const Outcome& outcome : run.outcomes) {
    checks.push_back(to_json(outcome.result));
    for (const Measurement& m : outcome.measurements) measurements.push_back(to_json(m));
  }
  return versioned({{"time", run.time},
                    {"commit", run.commit},
                    {"subject", run.subject},
                    {"machine", run.machine},
                    {"checks", checks},
                    {"measurements", measurements}});
}

}  // namespace annulus::verify::regression
