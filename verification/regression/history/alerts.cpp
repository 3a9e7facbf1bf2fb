#include "history/alerts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "history/series.hpp"
#include "history/slowdown.hpp"
#include "numbers/median.hpp"
#include "runs/reference_workload.hpp"
#include "text/names.hpp"

namespace annulus::verify::regression {
namespace {

/// Follows one name through one machine's nights.
struct AlertRules {
  const std::vector<Night>& nights;
  const std::string& name;
  std::size_t accepted;  ///< the nights that an acceptance covers
  std::vector<Alert>& alerts;

  void raise(AlertKind kind, std::string message, std::size_t first) const {
    alerts.push_back({name, kind, std::move(message), &nights[first]});
  }

  /// The first night of the unbroken run of bad entries at the end. `is_bad` gives no value for
  /// an entry that says nothing either way.
  template <class Item>
  [[nodiscard]] std::optional<std::size_t> bad_since(const std::vector<const Item*>& series,
                                                     const auto& is_bad) const {
    std::optional<std::size_t> first;
    for (std::size_t k = 0; k < series.size(); ++k) {
      const std::optional<bool> bad = is_bad(series[k], k);
      if (bad && *bad && !first) first = k;
      if (bad && !*bad) first.reset();
    }
    return first;
  }

  template <class Item>
  void for_vanishing(const std::vector<const Item*>& series, const auto& counts) const {
    bool was_seen = false;
    const auto first =
        bad_since(series, [&](const Item* item, std::size_t k) -> std::optional<bool> {
          const bool is_there = item != nullptr && counts(*item);
          was_seen |= is_there;
          if (!is_there && nights[k].is_incomplete) return std::nullopt;
          return was_seen && !is_there;
        });
    if (first && *first >= accepted) raise(AlertKind::vanished, "it is no longer reported", *first);
  }

  void for_failure(const std::vector<const NightCheck*>& series) const {
    const NightCheck* latest = nullptr;
    const auto first =
        bad_since(series, [&](const NightCheck* check, std::size_t /*k*/) -> std::optional<bool> {
          if (check == nullptr || check->status == Status::skip) return std::nullopt;
          latest = check;
          return check->status == Status::fail;
        });
    if (!first || *first < accepted) return;
    const std::string figures =
        std::isnan(latest->limit)
            ? ""
            : fmt::format(" with {:.4g} against a limit of {:.4g}", latest->value, latest->limit);
    raise(AlertKind::failing,
          "it fails" + figures + (latest->detail.empty() ? "" : ": " + latest->detail), *first);
  }

  void for_skipping(const std::vector<const NightCheck*>& series) const {
    bool has_passed = false;
    const auto first =
        bad_since(series, [&](const NightCheck* check, std::size_t /*k*/) -> std::optional<bool> {
          if (check == nullptr) return std::nullopt;
          if (check->status != Status::skip)
            has_passed = check->status == Status::pass;  // a failure has its own alert
          return has_passed && check->status == Status::skip;
        });
    if (first && *first >= accepted)
      raise(AlertKind::skipped, "it used to pass, and is skipped: " + series[*first]->detail,
            *first);
  }

  void for_loosening(const std::vector<const NightCheck*>& series) const {
    double tightest = std::nan("");
    double latest = tightest;
    std::optional<bool> is_minimum;
    const auto first =
        bad_since(series, [&](const NightCheck* check, std::size_t k) -> std::optional<bool> {
          if (check == nullptr || std::isnan(check->limit)) return std::nullopt;
          if (!is_minimum || k < accepted) is_minimum = check->limit_is_minimum;
          latest = check->limit;
          const bool is_looser =
              k >= accepted && (is_minimum.value_or(false) ? latest < tightest : latest > tightest);
          if (!is_looser) tightest = latest;
          return is_looser;
        });
    if (first)
      raise(AlertKind::loosened,
            fmt::format("its limit was loosened from {} to {}", tightest, latest), *first);
  }

  /// Each value is compared with the first or the accepted one, so that small steps add up.
  void for_change(const std::vector<const Measurement*>& series) const {
    const Measurement* baseline = nullptr;
    double latest = 0;
    const auto first =
        bad_since(series, [&](const Measurement* m, std::size_t k) -> std::optional<bool> {
          if (m == nullptr || m->kind != MeasurementKind::exact) return std::nullopt;
          if (baseline == nullptr || k < accepted) baseline = m;
          latest = m->value;
          if (std::isnan(latest) && std::isnan(baseline->value)) return false;
          return !(std::abs(latest - baseline->value) <=
                   baseline->tolerance * std::abs(baseline->value));
        });
    if (first)
      raise(AlertKind::changed, fmt::format("it changed from {} to {}", baseline->value, latest),
            *first);
  }

  void for_slowdown(const std::vector<const Measurement*>& series,
                    const std::vector<double>& machine) const {
    std::vector<std::size_t> night_of;
    std::vector<double> raw;
    std::vector<double> corrected;
    for (std::size_t k = 0; k < series.size(); ++k) {
      if (series[k] == nullptr || series[k]->kind != MeasurementKind::timing ||
          !(series[k]->value > 0))
        continue;
      night_of.push_back(k);
      raw.push_back(std::log(series[k]->value));
      corrected.push_back(raw.back() - machine[k]);
    }
    const auto slow =
        find_slowdown(corrected, std::ranges::lower_bound(night_of, accepted) - night_of.begin());
    if (!slow) return;
    // A faster machine may speed the reference workload up more than this, which is no slow-down.
    const std::span<const double> all(raw);
    const double before =
        median_of(all.subspan(slow->baseline_begin, slow->baseline_end - slow->baseline_begin));
    if (median_of(all.subspan(slow->first)) - before < 0.02) return;
    raise(AlertKind::slower, fmt::format("it is {:.1f} % slower", 100 * std::expm1(slow->size)),
          night_of[slow->first]);
  }
};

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

bool is_reference(const std::string& name) { return name.starts_with(reference_workload_name); }

/// The logarithm of the reference workload's time, carried over the nights that lack it.
std::vector<double> machine_slowness(const std::vector<Night>& nights) {
  std::vector<double> slowness;
  bool is_known = false;
  for (const Night& night : nights) {
    const auto reference = std::ranges::find_if(night.measurements, [](const Measurement& m) {
      return is_reference(m.name) && m.value > 0;
    });
    if (reference == night.measurements.end()) {
      slowness.push_back(slowness.empty() ? 0 : slowness.back());
      continue;
    }
    slowness.push_back(std::log(reference->value));
    if (!std::exchange(is_known, true)) std::ranges::fill(slowness, std::log(reference->value));
  }
  return slowness;
}

}  // namespace

std::vector<Alert> find_alerts(const History& history) {
  std::vector<Alert> alerts;
  for (const auto& [machine, nights] : history.nights) {
    std::map<std::string, std::size_t> accepted;
    for (const Acceptance& a : history.acceptances) {
      if (a.machine != machine) continue;
      const auto end =
          std::ranges::upper_bound(nights, seconds_since_1970(a.through), {}, &Night::seconds);
      accepted[a.name] = std::max<std::size_t>(accepted[a.name], end - nights.begin());
    }
    // A redefinition counts as an acceptance, of all but a failure, for a check and its
    // measurements.
    std::map<std::string, std::size_t> redefined;
    for (const auto& [name, series] : series_of(nights, &Night::checks)) {
      redefined[name] = nights_until_redefined(series);
      const bool is_bad_case = name.ends_with(bad_case_suffix);  // it is there only while it fails
      if (!is_bad_case || series.back() != nullptr)
        AlertRules{nights, name, accepted[name], alerts}.for_failure(series);
      if (is_bad_case) continue;
      const AlertRules rules{nights, name, std::max(accepted[name], redefined[name]), alerts};
      rules.for_loosening(series);
      rules.for_skipping(series);
      rules.for_vanishing(series, [](const NightCheck& /*check*/) { return true; });
    }
    const std::vector<double> slowness = machine_slowness(nights);
    for (const auto& [name, series] : series_of(nights, &Night::measurements)) {
      const std::string check = name.substr(0, name.find('/', name.find('/') + 1));
      const AlertRules rules{nights, name, std::max(accepted[name], redefined[check]), alerts};
      rules.for_change(series);
      if (!is_reference(name)) rules.for_slowdown(series, slowness);
      rules.for_vanishing(series, [](const Measurement& m) {
        return m.kind == MeasurementKind::exact || m.value > 0;
      });
    }
  }
  std::ranges::stable_partition(
      alerts, [](const Alert& alert) { return alert.kind == AlertKind::failing; });
  return alerts;
}

std::vector<std::string> redefined_checks(const History& history) {
  std::set<std::string> names;
  for (const auto& [machine, nights] : history.nights) {
    for (const auto& [name, series] : series_of(nights, &Night::checks)) {
      if (nights_until_redefined(series) > 0) names.insert(name.substr(name.rfind('/') + 1));
    }
  }
  return {names.begin(), names.end()};
}

Json to_json(const Alert& alert) {
  return {{"name", alert.name},
          {"first_commit", alert.first->commit},
          {"first_time", alert.first->time},
          {"subject", alert.first->subject},
          {"machine", alert.first->machine},
          {"kind", name_of(alert.kind, alert_kind_names)},
          {"message", alert.message}};
}

}  // namespace annulus::verify::regression
