#include "pages/dashboard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "history/events.hpp"
#include "history/series.hpp"
#include "pages/page.hpp"
#include "text/names.hpp"

namespace annulus::verify::reporting {
namespace {

Json check_json(const std::string& name, const std::vector<const regression::NightCheck*>& series) {
  std::string states;  // a letter for each night
  for (const regression::NightCheck* check : series)
    states += check == nullptr ? '-' : to_text(check->status)[0];
  Json json{{"name", name}, {"states", states}};
  if (const regression::NightCheck* last = series.back()) {
    json.update({{"value", last->value},
                 {"limit", last->limit},
                 {"minimum", last->limit_is_minimum.value_or(false)}});
  }
  return json;
}

Json measurement_json(const std::string& name, const std::vector<const Measurement*>& series) {
  Json values = Json::array();
  const Measurement* last = nullptr;
  for (const Measurement* m : series) {
    last = m != nullptr ? m : last;
    // Four digits of a timing are plenty, and keep ten years of them to a few megabytes.
    const bool is_timing =
        m != nullptr && m->kind == MeasurementKind::timing && std::isnormal(m->value);
    if (m == nullptr) {
      values.push_back(nullptr);
    } else {
      values.push_back(is_timing ? std::stod(fmt::format("{:.4g}", m->value)) : m->value);
    }
  }
  return {{"name", name},
          {"unit", last->unit},
          {"kind", name_of(last->kind, measurement_kind_names)},
          {"values", std::move(values)}};
}

Json machine_json(const std::string& name, const std::vector<regression::Night>& nights) {
  Json json{{"name", name},
            {"nights", Json::array()},
            {"checks", Json::array()},
            {"measurements", Json::array()}};
  for (const regression::Night& night : nights)
    json["nights"].push_back(
        {{"time", night.time}, {"commit", night.commit}, {"subject", night.subject}});
  for (const auto& [check, series] : regression::series_of(nights, &regression::Night::checks))
    json["checks"].push_back(check_json(check, series));
  for (const auto& [quantity, series] :
       regression::series_of(nights, &regression::Night::measurements)) {
    json["measurements"].push_back(measurement_json(quantity, series));
  }
  return json;
}

}  // namespace

std::string dashboard_page(const regression::History& history, const std::filesystem::path& site) {
  const std::vector<regression::Alert> alerts = regression::find_alerts(history);
  const std::vector<regression::Event> events = regression::events_of(alerts);
  Json data{{"events", Json::array()},
            {"accepted", Json::array()},
            {"damaged", history.damaged},
            {"machines", Json::array()}};
  for (const regression::Event& event : events) data["events"].push_back(to_json(event));
  std::error_code ignored;
  data["has_report"] = std::filesystem::exists(site / "report/index.html", ignored);
  data["logs"] = Json::array();
  for (const auto& entry : std::filesystem::directory_iterator(site / "logs", ignored))
    data["logs"].push_back(entry.path().filename().string());
  for (const regression::Acceptance& a : history.acceptances) {
    data["accepted"].push_back({{"name", a.name},
                                {"machine", a.machine},
                                {"through", a.through},
                                {"first_commit", a.first_commit},
                                {"message", a.message},
                                {"reason", a.reason}});
  }
  std::ptrdiff_t failing = 0;
  for (const auto& [name, nights] : history.nights) {
    data["machines"].push_back(machine_json(name, nights));
    failing += std::ranges::count_if(nights.back().checks, is_red, &regression::NightCheck::status);
  }
  std::string headline =
      failing == 0 ? "No alerts" : fmt::format("No alerts; accepted failures: {}", failing);
  if (events.size() > 1) {
    headline = fmt::format("{} alerts, from {} commits", alerts.size(), events.size());
  } else if (!events.empty()) {
    const std::string& commit = events.front().first->commit;
    headline = fmt::format("{} alert{}{}{:.10}", alerts.size(), alerts.size() == 1 ? "" : "s",
                           commit.empty() ? "" : ", since commit ", commit);
  }
  return web_page("Annulus nightly", headline, alerts.empty(), "dashboard.js", data);
}

}  // namespace annulus::verify::reporting
