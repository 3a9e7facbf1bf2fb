#include "documents/comparison_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "checks/registry.hpp"
#include "convergence/orders.hpp"
#include "geometry/location.hpp"
#include "json/json.hpp"
#include "text/names.hpp"

namespace annulus::verify::reporting {
namespace {

constexpr std::size_t most_rows = 8;

const char* verdict_name(const regression::Comparison& c) {
  return regression::verdict_names.at(static_cast<std::size_t>(c.verdict));
}

std::string place_of(const regression::LargestChange& change) {
  const regression::Pair& pair = change.pair;
  if (change.sample == nullptr) return fmt::format("N = {}", pair.i);
  const regression::SampleRecord& sample = *change.sample;
  if (const int n = sample.outside_n; n != 0) {
    const Location at = locate_point(sample.points, change.eps, n, pair.i, pair.j);
    return fmt::format("n = {}, {}, theta = {:.4f}", n, at.region, at.theta);
  }
  std::string place = fmt::format("N = {}, M = {}", sample.n(), sample.m());
  if (pair.i != regression::everywhere)
    place += fmt::format(", i = {} ({})", pair.i, region_name(pair.i, sample.n()));
  if (pair.j != regression::everywhere)
    place += fmt::format(", j = {} ({})", pair.j, sector_name(pair.j, sample.m()));
  return place;
}

/// A case's eps-uniform error, or else difference, on the finest grid, and its fitted order.
struct Accuracy {
  const char* quantity;
  int n;
  std::array<double, 2> value, order;
};

std::optional<Accuracy> accuracy_of(const regression::CaseRecord& before,
                                    const regression::CaseRecord& after) {
  const bool is_exact = !before.errors.rows.empty() && !after.errors.rows.empty();
  const Sequence a = (is_exact ? before.errors : before.differences).uniform();
  const Sequence b = (is_exact ? after.errors : after.differences).uniform();
  if (a.empty() || !b.contains(a.rbegin()->first)) return std::nullopt;
  const int n = a.rbegin()->first;
  return Accuracy{is_exact ? "error" : "D^N",
                  n,
                  {a.at(n), b.at(n)},
                  {analysis::fitted_order(analysis::by_resolution(a)),
                   analysis::fitted_order(analysis::by_resolution(b))}};
}

Json comparison_json(const regression::Comparison& c) {
  Json json{
      {"verdict", verdict_name(c)},  {"first_stage", nullptr},   {"stages", Json::array()},
      {"accuracy", Json::array()},   {"flipped", Json::array()}, {"only_in_old", c.only_before},
      {"only_in_new", c.only_after}, {"broken_by", c.breaks},    {"redefined", c.redefined}};
  if (c.first_stage)
    json["first_stage"] = regression::stage_names.at(static_cast<std::size_t>(*c.first_stage));
  for (std::size_t k = 0; k < c.stages.size(); ++k) {
    const regression::StageComparison& s = c.stages.at(k);
    Json largest = Json::array();
    for (const regression::LargestChange& change : s.largest) {
      largest.push_back({{"case", change.subject},
                         {"eps", change.eps},
                         {"quantity", change.pair.quantity},
                         {"where", place_of(change)},
                         {"old", change.pair.before},
                         {"new", change.pair.after},
                         {"change", change.pair.change()}});
    }
    json["stages"].push_back({{"name", regression::stage_names.at(k)},
                              {"compared", s.compared},
                              {"rounding", s.rounded},
                              {"changed", s.changed},
                              {"quantities", s.quantities},
                              {"eps", s.eps},
                              {"regions", s.regions},
                              {"sectors", s.sectors},
                              {"largest", largest}});
  }
  for (const auto& [before, after] : c.cases) {
    if (const auto a = accuracy_of(*before, *after)) {
      json["accuracy"].push_back({{"case", before->name},
                                  {"quantity", a->quantity},
                                  {"n", a->n},
                                  {"old", a->value[0]},
                                  {"new", a->value[1]},
                                  {"old_order", a->order[0]},
                                  {"new_order", a->order[1]}});
    }
  }
  for (const regression::StatusChange& change : c.status_changes) {
    json["flipped"].push_back({{"name", change.after.name},
                               {"old", to_text(change.before.status)},
                               {"new", to_text(change.after.status)},
                               {"value", change.after.value},
                               {"limit", change.after.limit}});
  }
  return versioned(json);
}

void describe_stages(const regression::Comparison& c, Document& document) {
  analysis::Table table{"", {"stage", "values", "rounding", "changed", "largest change"}};
  for (std::size_t k = 0; k < c.stages.size(); ++k) {
    const regression::StageComparison& s = c.stages.at(k);
    table.rows.push_back(
        {regression::stage_names.at(k), std::to_string(s.compared), std::to_string(s.rounded),
         std::to_string(s.changed),
         s.largest.empty() ? "" : fmt::format("{:.2e}", s.largest.front().pair.change())});
  }
  document.table(table);
}

void describe_first_change(const regression::StageComparison& stage, Document& document) {
  if (stage.changed == 0) return;
  std::vector<std::string> eps(stage.eps.size());
  std::ranges::transform(stage.eps, eps.begin(), eps_text);
  std::vector<std::string> items{fmt::format("what: {}", fmt::join(stage.quantities, ", ")),
                                 fmt::format("eps: {}", fmt::join(eps, ", "))};
  if (!stage.regions.empty())
    items.push_back(fmt::format("regions: {}", fmt::join(stage.regions, ", ")));
  if (!stage.sectors.empty())
    items.push_back(fmt::format("sectors: {}", fmt::join(stage.sectors, ", ")));
  document.heading("Where it first changed");
  document.list(items);
  analysis::Table table{"The largest changes, as fractions of their scale",
                        {"case", "eps", "quantity", "where", "old", "new", "change"}};
  for (const regression::LargestChange& change : stage.largest) {
    if (table.rows.size() == most_rows) break;
    const regression::Pair& pair = change.pair;
    table.rows.push_back({change.subject, eps_text(change.eps), pair.quantity, place_of(change),
                          fmt::format("{:.8g}", pair.before), fmt::format("{:.8g}", pair.after),
                          fmt::format("{:.2e}", pair.change())});
  }
  document.table(table);
}

void describe_accuracy(const regression::Comparison& c, Document& document) {
  analysis::Table table{"", {"case", "largest over eps", "old", "new", "old order", "new order"}};
  for (const auto& [before, after] : c.cases) {
    if (const auto a = accuracy_of(*before, *after)) {
      table.rows.push_back({before->name, fmt::format("{} at N = {}", a->quantity, a->n),
                            fmt::format("{:.4e}", a->value[0]), fmt::format("{:.4e}", a->value[1]),
                            fmt::format("{:.3f}", a->order[0]),
                            fmt::format("{:.3f}", a->order[1])});
    }
  }
  document.heading("Errors and orders");
  document.table(table);
}

void describe_checks(const regression::Comparison& c, Document& document) {
  int mathematical = 0;
  int failing = 0;
  for (const auto& both : c.cases) {
    for (const regression::CheckRecord& check : both.second->checks) {
      if (!is_mathematical(check.name) || check.status == Status::skip) continue;
      ++mathematical;
      failing += check.status == Status::pass ? 0 : 1;
    }
  }
  if (mathematical == 0) return;  // a baseline has no checks
  document.heading("Checks");
  document.paragraph(
      fmt::format("In NEW, {} of {} mathematical checks fail. Checks that flipped: {}.", failing,
                  mathematical, c.status_changes.size()));
  analysis::Table table{"", {"check", "old", "new", "value", "limit"}};
  for (const regression::StatusChange& change : c.status_changes) {
    table.rows.push_back(
        {change.after.name, to_text(change.before.status), to_text(change.after.status),
         change.after.status == Status::skip ? "" : fmt::format("{:.3g}", change.after.value),
         fmt::format("{:g}", change.after.limit)});
  }
  if (!table.rows.empty()) document.table(table);
  if (c.redefined.empty()) return;
  document.paragraph(
      fmt::format("The suite has redefined these checks between the two records, so their limits "
                  "and skips are not compared: {}.",
                  fmt::join(c.redefined, ", ")));
}

}  // namespace

std::string comparison_report(const regression::Comparison& comparison, Format format) {
  if (format == Format::json) return json_text(comparison_json(comparison));
  const auto stage =
      static_cast<std::size_t>(comparison.first_stage.value_or(regression::Stage::mesh));
  Document document(format);
  document.heading(fmt::format(
      "Audit: {}{}", verdict_name(comparison),
      comparison.first_stage ? fmt::format(", first in the {}", regression::stage_names.at(stage))
                             : ""));
  const auto origin = [](const regression::AuditRecord& r) {
    return r.reason.empty() ? fmt::format("{}, commit {}", r.method, r.commit)
                            : "the baseline, accepted because: " + r.reason;
  };
  document.list({"OLD: " + origin(comparison.before), "NEW: " + origin(comparison.after)});
  if (!comparison.breaks.empty()) {
    std::vector<std::string> breaks = comparison.breaks;
    if (breaks.size() > most_rows) {
      breaks.resize(most_rows);
      breaks.push_back(fmt::format("and {} more", comparison.breaks.size() - most_rows));
    }
    document.heading("What broke");
    document.list(breaks);
  }
  describe_stages(comparison, document);
  describe_first_change(comparison.stages.at(stage), document);
  if (!comparison.is_unchanged()) describe_accuracy(comparison, document);
  describe_checks(comparison, document);
  for (const auto& [title, items] :
       {std::pair{"Only in OLD, so not compared", &comparison.only_before},
        {"Only in NEW, so not compared", &comparison.only_after}}) {
    if (items->empty()) continue;
    document.heading(title);
    document.list(*items);
  }
  return document.str();
}

}  // namespace annulus::verify::reporting
