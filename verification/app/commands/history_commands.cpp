#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "history/alerts.hpp"
#include "history/dashboard.hpp"
#include "history/exports.hpp"
#include "output/atomic_file.hpp"
#include "support/names.hpp"
#include "support/parallel.hpp"
#include "support/text_file.hpp"

namespace annulus::verify {
namespace {

History load_and_warn(const std::string& directory) {
  History history = load_history(directory, available_threads());
  for (const std::string& message : history.damaged) tell("left out " + message);
  return history;
}

}  // namespace

int HistoryAddCommand::run() const {
  Json record;
  read_json(run_file, [&](const Json& json) {
    night_from(json);
    record = json;
  });
  if (!benchmarks.empty()) {
    std::vector<std::string> failed;
    Json& measurements = record["measurements"];
    for (const Json& timing : benchmark_measurements(benchmarks, failed)) {
      const auto has_its_name = [&](const Json& m) { return m["name"] == timing["name"]; };
      if (std::none_of(measurements.begin(), measurements.end(), has_its_name))
        measurements.push_back(timing);
    }
    for (const std::string& name : failed)
      tell("the benchmark " + in_quotes(name) + " failed, so it has no time");
  }
  if (record["checks"].empty() && record["measurements"].empty())
    throw InputError(run_file + ": it holds no check and no measurement");
  store_run(directory, record);
  return exit_ok;
}

int HistoryCheckCommand::run() const {
  const History history = load_and_warn(directory);
  const std::vector<Alert> alerts = find_alerts(history);
  Json list = Json::array();
  Table table{"", {"name", "machine", "first bad commit", "subject", "alert"}};
  for (const Alert& alert : alerts) {
    list.push_back(to_json(alert));
    table.rows.push_back({alert.name, alert.first->machine,
                          fmt::format("{:.12}", alert.first->commit), alert.first->subject,
                          alert.message});
  }
  Document document(format);
  document.heading(alerts.empty() ? "No alerts" : fmt::format("Alerts: {}", alerts.size()));
  if (!alerts.empty()) document.table(table);
  print(format == Format::json
            ? json_text(versioned({{"alerts", list}, {"damaged", history.damaged}}))
            : document.str());
  return alerts.empty() ? exit_ok : exit_check_failed;
}

int HistoryAcceptCommand::run() const {
  if (trimmed(reason).empty()) throw InputError("--reason must say why the alert is acceptable");
  const History history = load_and_warn(directory);
  std::vector<Alert> alerts = find_alerts(history);
  std::erase_if(alerts, [&](const Alert& alert) {
    return !machine.empty() && alert.first->machine != machine;
  });
  find_named("alert", name, alerts);
  for (const Alert& alert : alerts) {
    if (alert.name != name) continue;
    const std::string& where = alert.first->machine;
    store_acceptance(directory, {name, where, history.nights.at(where).back().time,
                                 alert.first->commit, alert.message, reason});
    tell(fmt::format("accepted on {}: {}", in_quotes(where), alert.message));
  }
  return exit_ok;
}

int HistorySiteCommand::run() const {
  write_file(std::filesystem::path(out) / "index.html", dashboard_page(load_and_warn(directory)));
  return exit_ok;
}

int HistoryExportCommand::run() const {
  struct Form {
    std::string_view name;
    std::string (*write)(const Night&);
  };
  const auto chosen = find_named<Form>("format", form,
                                       {{"junit", junit_xml},
                                        {"github-benchmark", github_benchmark_json},
                                        {"bencher", bencher_json}});
  const History history = load_and_warn(directory);
  const Night* last = nullptr;
  for (const auto& [name, nights] : history.nights) {
    if (!machine.empty() && name != machine) continue;
    if (last == nullptr || nights.back().seconds > last->seconds) last = &nights.back();
  }
  if (last == nullptr)
    throw InputError(directory + ": no run of the machine " + in_quotes(machine));
  print(chosen.write(*last));
  return exit_ok;
}

}  // namespace annulus::verify
