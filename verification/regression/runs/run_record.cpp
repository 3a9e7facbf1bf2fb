#include "runs/run_record.hpp"

#include <fmt/chrono.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "checks/registry.hpp"
#include "runs/claims_json.hpp"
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

Json to_json(const CaseVerdict& verdict) {
  Json json{{"name", verdict.name},
            {"uniform", name_of(verdict.uniformity, uniformity_names)},
            {"reason", verdict.reason}};
  if (!verdict.error.empty()) json["error"] = verdict.error;
  if (const auto& c = verdict.constants) {
    json["mesh"] = {{"inner_constant", c->inner},
                    {"outer_constant", c->outer},
                    {"estimated", verdict.are_constants_estimated}};
  }
  for (const auto& [eps, n, error] : verdict.errors)
    json["at_eps"].push_back({{"eps", eps}, {"n", n}, {"error", error}});
  return json;
}

}  // namespace

Run::Run()
    : time(from_environment("ANNULUS_TIME",
                            fmt::format("{:%Y-%m-%dT%H:%M:%S}Z", fmt::gmtime(std::time(nullptr))))),
      commit(from_environment("ANNULUS_COMMIT", source_commit())),
      subject(commit == source_commit() ? source_subject() : ""),
      machine(from_environment("ANNULUS_MACHINE", host_name())) {}

Json to_json(const Measurement& m) {
  Json json{{"name", m.name},
            {"value", m.value},
            {"unit", m.unit},
            {"kind", name_of(m.kind, measurement_kind_names)}};
  if (m.kind != MeasurementKind::timing) json["tolerance"] = m.tolerance;
  return json;
}

Json to_json(const CheckResult& result) {
  Json json{{"name", result.name},
            {"status", to_text(result.status)},
            {"about", name_of(result.about, about_names)},
            {"value", result.value},
            {"limit", result.limit},
            {"bound", result.limit_is_minimum ? "at least" : "at most"},
            {"claim", result.claim},
            {"measure", result.measure},
            {"limit_reason", result.limit_reason},
            {"detail", result.detail},
            {"repeat", result.repeat},
            {"revision", revision_of(result.name)}};
  if (!result.cause.empty()) json["cause"] = result.cause;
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
    if (outcome.could_not_measure) checks.back()["could_not_measure"] = true;
    for (const Measurement& m : outcome.measurements) measurements.push_back(to_json(m));
  }
  Json cases = Json::array();
  for (const CaseVerdict& verdict : run.cases) cases.push_back(to_json(verdict));
  Json diagnoses = Json::array();
  for (const auto& [cause, outcomes] : run.diagnoses()) {
    Json& entry = diagnoses.emplace_back(Json{{"cause", cause}});
    for (const Outcome* const outcome : outcomes) entry["checks"].push_back(outcome->result.name);
  }
  return versioned({{"time", run.time},
                    {"commit", run.commit},
                    {"subject", run.subject},
                    {"machine", run.machine},
                    {"method", run.method},
                    {"claims", claims_json(run.claims)},
                    {"cases", cases},
                    {"diagnosis", diagnoses},
                    {"notes", run.notes()},
                    {"checks", checks},
                    {"measurements", measurements}});
}

}  // namespace annulus::verify::regression
