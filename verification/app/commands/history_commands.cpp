#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "commands/commands.hpp"
#include "documents/exports.hpp"
#include "documents/terminal.hpp"
#include "files/atomic_file.hpp"
#include "files/text_file.hpp"
#include "history/alerts.hpp"
#include "pages/dashboard.hpp"
#include "text/names.hpp"
#include "threads/parallel.hpp"

namespace annulus::verify::app {
namespace {

regression::History load_and_warn(const std::string& directory) {
  regression::History history = regression::load_history(directory, available_threads());
  for (const std::string& message : history.damaged)
    reporting::print_message("left out " + message);
  return history;
}

}  // namespace

int HistoryAddCommand::run() const {
  Json record;
  read_json(run_file, [&](const Json& json) {
    regression::night_from(json);
    record = json;
  });
  if (!benchmarks.empty()) {
    std::vector<std::string> failed;
    Json& measurements = record["measurements"];
    for (const Json& timing : regression::benchmark_measurements(benchmarks, failed)) {
      const auto has_its_name = [&](const Json& m) { return m["name"] == timing["name"]; };
      if (std::none_of(measurements.begin(), measurements.end(), has_its_name))
        measurements.push_back(timing);
    }
    for (const std::string& name : failed)
      reporting::print_message("the benchmark " + in_quotes(name) + " failed, so it has no time");
  }
  if (record["checks"].empty() && record["measurements"].empty())
    throw InputError(run_file + ": it holds no check and no measurement");
  regression::store_run(directory, record);
  return reporting::exit_ok;
}

int HistoryCheckCommand::run() const {
  const regression::History history = load_and_warn(directory);
  const std::vector<regression::Alert> alerts = regression::find_alerts(history);
  Json list = Json::array();
  analysis::Table table{"", {"name", "machine", "first bad commit", "subject", "alert"}};
  for (const regression::Alert& alert : alerts) {
    list.push_back(to_json(alert));
    table.rows.push_back({alert.name, alert.first->machine,
                          fmt::format("{:.12}", alert.first->commit), alert.first->subject,
                          alert.message});
  }
  reporting::Document document(format);
  document.heading(alerts.empty() ? "No alerts" : fmt::format("Alerts: {}", alerts.size()));
  if (!alerts.empty()) document.table(table);
  const std::vector<std::string> redefined = redefined_checks(history);
  if (!redefined.empty()) {
    document.paragraph(fmt::format(
        "The suite has redefined these checks, so their earlier nights are not compared: {}.",
        fmt::join(redefined, ", ")));
  }
  reporting::print(
      format == reporting::Format::json
          ? json_text(versioned(
                {{"alerts", list}, {"damaged", history.damaged}, {"redefined", redefined}}))
          : document.str());
  return alerts.empty() ? reporting::exit_ok : reporting::exit_check_failed;
}

int HistoryAcceptCommand::run() const {
  if (trimmed(reason).empty()) throw InputError("--reason must say why the alert is acceptable");
  const regression::History history = load_and_warn(directory);
  std::vector<regression::Alert> alerts = regression::find_alerts(history);
  std::erase_if(alerts, [&](const regression::Alert& alert) {
    return !machine.empty() && alert.first->machine != machine;
  });
  find_named("alert", name, alerts);
  for (const regression::Alert& alert : alerts) {
    if (alert.name != name) continue;
    const std::string& where = alert.first->machine;
    regression::store_acceptance(directory, {name, where, history.nights.at(where).back().time,
                                             alert.first->commit, alert.message, reason});
    reporting::print_message(fmt::format("accepted on {}: {}", in_quotes(where), alert.message));
  }
  return reporting::exit_ok;
}

int HistorySiteCommand::run() const {
  write_file(std::filesystem::path(out) / "index.html",
             reporting::dashboard_page(load_and_warn(directory)));
  return reporting::exit_ok;
}

int HistoryExportCommand::run() const {
  struct Form {
    std::string_view name;
    std::string (*write)(const regression::Night&);
  };
  const auto chosen = find_named<Form>("format", form,
                                       {{"junit", reporting::junit_xml},
                                        {"github-benchmark", reporting::github_benchmark_json},
                                        {"bencher", reporting::bencher_json}});
  const regression::History history = load_and_warn(directory);
  const regression::Night* last = nullptr;
  for (const auto& [name, nights] : history.nights) {
    if (!machine.empty() && name != machine) continue;
    if (last == nullptr || nights.back().seconds > last->seconds) last = &nights.back();
  }
  if (last == nullptr)
    throw InputError(directory + ": no run of the machine " + in_quotes(machine));
  reporting::print(chosen.write(*last));
  return reporting::exit_ok;
}

}  // namespace annulus::verify::app
