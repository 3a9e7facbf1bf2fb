#include <fmt/format.h>

#include <algorithm>

#include "annulus/limits.hpp"
#include "annulus/nodes.hpp"
#include "audit/record.hpp"
#include "checks/check.hpp"
#include "files/atomic_file.hpp"
#include "json/json.hpp"
#include "runs/claims_json.hpp"
#include "text/names.hpp"

namespace annulus::verify::regression {
namespace {

constexpr const char* audit_kind = "annulus audit record";

struct GridArray {
  const char* name;
  std::vector<double> Grid::* values;
  int Grid::* count;
  int extra;
};
constexpr std::array<GridArray, 7> grid_arrays{
    {{"width", &Grid::width, &Grid::n, 0},
     {"radius", &Grid::radius, &Grid::n, 1},
     {"inner_distance", &Grid::inner_distance, &Grid::n, 1},
     {"outer_distance", &Grid::outer_distance, &Grid::n, 1},
     {"theta", &Grid::theta, &Grid::m, 0},
     {"cos", &Grid::cos, &Grid::m, 0},
     {"sin", &Grid::sin, &Grid::m, 0}}};

Json sample_json(const SampleRecord& sample) {
  const Grid& grid = sample.grid;
  Json json{{"eps", sample.eps}, {"n", grid.n}, {"m", grid.m}, {"angle_step", grid.angle_step}};
  if (sample.outside_n != 0) json["outside_n"] = sample.outside_n;
  for (const GridArray& array : grid_arrays) json[array.name] = grid.*array.values;
  for_each_node(grid, [&](int i, int j, std::size_t k) {
    Json row{i, j};
    for (const double value : sample.nodes[k]) row.push_back(value);
    json["nodes"].push_back(row);
  });
  return json;
}

Json study_json(const Study& study) {
  Json rows = Json::array();
  for (const Study::Row& row : study.rows) {
    Json json{{"eps", row.eps}, {"max_abs_u", row.magnitude}};
    for (const auto& [n, value] : row.values) {
      json["n"].push_back(n);
      json["value"].push_back(value);
    }
    rows.push_back(json);
  }
  return rows;
}

const Json& array_of(const Json& object, const char* key, std::size_t size) {
  if (object.at(key).is_array() && object[key].size() == size) return object[key];
  throw InputError(fmt::format("damaged: '{}' should hold {} values", key, size));
}

SampleRecord sample_from(const Json& json) {
  SampleRecord sample{json.at("eps"), {}, {}};
  Grid& grid = sample.grid;
  sample.outside_n = json.value("outside_n", 0);
  grid.n = json.at("n");
  grid.m = json.at("m");
  validate_size(grid.n, grid.m);
  grid.angle_step = number_from(json.at("angle_step"));
  for (const GridArray& array : grid_arrays) {
    for (const Json& value : array_of(json, array.name, grid.*array.count + array.extra)) {
      (grid.*array.values).push_back(number_from(value));
    }
  }
  for (const Json& row : array_of(json, "nodes", grid.size())) {
    NodeValues& values = sample.nodes.emplace_back();
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = number_from(row.at(2 + k));
  }
  return sample;
}

Study study_from(const Json& rows) {
  Study study;
  for (const Json& json : rows) {
    Study::Row row{json.at("eps"), {}, {}, number_from(json.at("max_abs_u"))};
    const Json& values = array_of(json, "value", json.at("n").size());
    for (std::size_t k = 0; k < values.size(); ++k) {
      const int n = json.at("n").at(k);
      validate_size(n, n);
      row.values[n] = number_from(values[k]);
    }
    study.rows.push_back(row);
  }
  return study;
}

CaseRecord case_record_from(const Json& json) {
  CaseRecord record{
      json.at("name"), {}, study_from(json.at("differences")), study_from(json.at("errors"))};
  for (const Json& sample : json.at("samples")) record.samples.push_back(sample_from(sample));
  if (record.samples.empty()) throw InputError("damaged: no samples of " + in_quotes(record.name));
  for (const Json& check : json.at("checks")) {
    record.checks.push_back(
        {check.at("name"),
         enum_named<Status>("status", check.at("status").get<std::string>(), status_names),
         number_from(check.at("value")), number_from(check.at("limit"))});
    CheckRecord& added = record.checks.back();
    added.revision = std::clamp(check.value("revision", 1), 1, revision_of(added.name));
  }
  return record;
}

}  // namespace

void write_record(const AuditRecord& record, const std::filesystem::path& file) {
  Json columns{"i", "j"};
  for (const char* name : column_names) columns.push_back(name);
  Json json = versioned(
      {{"kind", audit_kind},
       {"source", "This program's own earlier output; not published, and not independent."},
       {"commit", record.commit},
       {"method", record.method},
       {"reason", record.reason},
       {"node_columns", columns}});
  if (record.claims) json["claims"] = claims_json(*record.claims);
  if (record.accuracy != AuditRecord{}.accuracy) json["accuracy"] = record.accuracy;
  for (const CaseRecord& subject : record.cases) {
    Json entry{{"name", subject.name},
               {"differences", study_json(subject.differences)},
               {"errors", study_json(subject.errors)},
               {"checks", Json::array()}};
    for (const CheckRecord& c : subject.checks) {
      entry["checks"].push_back({{"name", c.name},
                                 {"status", to_text(c.status)},
                                 {"value", c.value},
                                 {"limit", c.limit},
                                 {"revision", c.revision}});
    }
    for (const SampleRecord& sample : subject.samples)
      entry["samples"].push_back(sample_json(sample));
    json["cases"].push_back(std::move(entry));
  }
  write_file(file, json_text(json));
}

AuditRecord read_record(const std::filesystem::path& path) {
  AuditRecord record;
  std::error_code ignored;
  read_json(std::filesystem::is_directory(path, ignored) ? path / "audit.json" : path,
            [&](const Json& json) {
              if (!json.contains("kind") || json["kind"] != audit_kind)
                throw InputError("not an audit record");
              require_known_version(json);
              record = {json.at("commit"), json.at("method"), json.at("reason")};
              if (json.contains("claims")) record.claims = claims_from(json["claims"]);
              record.accuracy = json.value("accuracy", record.accuracy);
              for (const Json& subject : json.at("cases"))
                record.cases.push_back(case_record_from(subject));
            });
  return record;
}

}  // namespace annulus::verify::regression
