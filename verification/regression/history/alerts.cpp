#include "history/alerts.hpp"

#include <algorithm>
#include <set>

#include "history/check_rules.hpp"
#include "history/measurement_rules.hpp"
#include "history/series.hpp"
#include "text/names.hpp"

namespace annulus::verify::regression {
namespace {

/// For each name, the nights of this machine that its acceptances cover.
std::map<std::string, std::size_t> accepted_nights(const History& history,
                                                   const std::string& machine) {
  const std::vector<Night>& nights = history.nights.at(machine);
  std::map<std::string, std::size_t> accepted;
  for (const Acceptance& a : history.acceptances) {
    if (a.machine != machine) continue;
    const auto end =
        std::ranges::upper_bound(nights, seconds_since_1970(a.through), {}, &Night::seconds);
    accepted[a.name] = std::max<std::size_t>(accepted[a.name], end - nights.begin());
  }
  return accepted;
}

/// The nights up to and with the first of the check's latest revision; 0 if it has had only one.
std::size_t nights_until_redefined(const std::vector<const NightCheck*>& series) {
  std::size_t count = 0;
  int revision = 0;
  for (std::size_t k = 0; k < series.size(); ++k) {
    if (series[k] == nullptr || series[k]->revision <= revision) continue;
    if (revision != 0) count = k + 1;
    revision = series[k]->revision;
  }
  return count;
}

/// For each night, whether it has no failed check, but for accepted failures and the nightly's
/// steps.
std::vector<bool> sound_nights(const std::vector<Night>& nights,
                               std::map<std::string, std::size_t> accepted) {
  std::vector<bool> is_sound(nights.size(), true);
  for (const auto& [name, series] : series_of(nights, &Night::checks)) {
    if (is_step(name)) continue;
    const std::size_t covered = accepted[name];
    std::vector<std::size_t> failures;  // since it last passed
    for (std::size_t k = 0; k <= series.size(); ++k) {
      const NightCheck* const check = k < series.size() ? series[k] : nullptr;
      if (check != nullptr && is_red(check->status)) failures.push_back(k);
      if (k < series.size() && (check == nullptr || check->status != Status::pass)) continue;
      const bool is_accepted = !failures.empty() && failures.front() < covered && covered <= k;
      for (const std::size_t night : failures) is_sound[night] = is_sound[night] && is_accepted;
      failures.clear();
    }
  }
  return is_sound;
}

/// Release 1.0 took the aggregates of an old Google Benchmark for timings of their own.
bool is_old_aggregate(const std::string& name, const Night& last) {
  const std::size_t bar = name.rfind('_');
  return bar != std::string::npos &&
         std::set<std::string>{"_mean", "_median", "_stddev", "_cv"}.contains(name.substr(bar)) &&
         std::ranges::any_of(last.measurements, [&](const Measurement& m) {
           return m.kind == MeasurementKind::timing && m.name == name.substr(0, bar);
         });
}

void add_machine_alerts(const History& history, const std::string& machine,
                        std::vector<Alert>& alerts) {
  const std::vector<Night>& nights = history.nights.at(machine);
  const auto add = [&](const std::optional<Alert>& alert) {
    if (alert) alerts.push_back(*alert);
  };
  std::map<std::string, std::size_t> accepted = accepted_nights(history, machine);
  // A redefinition counts as an acceptance, of all but a failure, for a check and its measurements.
  std::map<std::string, std::size_t> redefined;
  std::set<std::string> with_errors;  // which say why their timings are missing
  for (const auto& [name, series] : series_of(nights, &Night::checks)) {
    redefined[name] = nights_until_redefined(series);
    add(failure_alert({nights, name, series, accepted[name]}));
    if (series.back() != nullptr && series.back()->is_transient) with_errors.insert(name);
    const Track<NightCheck> track{nights, name, series, std::max(accepted[name], redefined[name])};
    add(loosening_alert(track));
    add(skipping_alert(track));
    add(track.vanishing([](const NightCheck& check) { return !check.is_transient; }));
  }
  const std::vector<double> slowness = machine_slowness(nights);
  const std::vector<bool> is_sound = sound_nights(nights, accepted);
  for (const auto& [name, series] : series_of(nights, &Night::measurements)) {
    const Track<Measurement> track{nights, name, series,
                                   std::max(accepted[name], redefined[check_of(name)])};
    add(change_alert(track));
    add(count_alert(track, is_sound));
    add(ratio_alert(track, is_sound));
    add(timing_alert(track, slowness));
    const auto vanished = track.vanishing(
        [](const Measurement& m) { return m.kind == MeasurementKind::exact || m.value > 0; });
    if (vanished && !with_errors.contains(name) && !is_old_aggregate(name, nights.back()))
      add(vanished);
  }
}

/// Whether no whole night has come after it, on its machine or on any that it may be of.
bool is_newest(const Night& lost, const History& history) {
  if (const auto own = history.nights.find(lost.machine); own != history.nights.end())
    return own->second.back().seconds <= lost.seconds;
  constexpr double retired_after = 30 * 86400.0;
  bool is_newest_of_all = true;
  for (const auto& [machine, nights] : history.nights) {
    const double silence = lost.seconds - nights.back().seconds;
    if (lost.machine.empty() && silence >= 0 && silence < retired_after) return true;
    is_newest_of_all &= silence >= 0;
  }
  return is_newest_of_all || !lost.machine.empty();
}

}  // namespace

std::string check_of(const std::string& name) {
  return name.substr(0, name.find('/', name.find('/') + 1));
}

std::vector<Alert> find_alerts(const History& history) {
  std::vector<Alert> alerts;
  for (const auto& [machine, nights] : history.nights) add_machine_alerts(history, machine, alerts);
  for (const LostRun& lost : history.lost_runs) {
    if (is_newest(lost.night, history) &&
        std::ranges::count(history.acceptances, lost.file, &Acceptance::name) == 0)
      alerts.push_back({lost.file, AlertKind::damaged,
                        "the newest night cannot be read: " + lost.message, &lost.night});
  }
  std::ranges::stable_partition(
      alerts, [](const Alert& alert) { return alert.kind == AlertKind::failing; });
  return alerts;
}

const Night* last_good_night(const History& history, const std::string& machine,
                             const std::string& name) {
  const auto nights = history.nights.find(machine);
  if (nights == history.nights.end()) return nullptr;
  auto accepted = accepted_nights(history, machine);
  return last_good_night(
      {nights->second, name, series_of(nights->second, &Night::measurements)[name], accepted[name]},
      sound_nights(nights->second, accepted));
}

std::vector<std::string> redefined_checks(const History& history) {
  std::set<std::string> names;
  for (const auto& [machine, nights] : history.nights) {
    for (const auto& [name, series] : series_of(nights, &Night::checks)) {
      if (nights_until_redefined(series) > 0) names.insert(without_case(name));
    }
  }
  return {names.begin(), names.end()};
}

Json to_json(const Alert& alert) {
  Json json{{"name", alert.name},
            {"first_commit", alert.first->commit},
            {"first_time", alert.first->time},
            {"subject", alert.first->subject},
            {"machine", alert.first->machine},
            {"kind", name_of(alert.kind, alert_kind_names)},
            {"message", alert.message}};
  if (alert.previous != nullptr) json["previous_commit"] = alert.previous->commit;
  if (alert.change) json["change"] = *alert.change;
  if (alert.check == nullptr) return json;
  for (const auto& [key, text] : {std::pair{"cause", alert.check->cause},
                                  {"repeat", alert.check->repeat},
                                  {"log", alert.check->log}}) {
    if (!text.empty()) json[key] = text;
  }
  return json;
}

}  // namespace annulus::verify::regression
