#include "history/measurement_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "history/slowdown.hpp"
#include "numbers/median.hpp"
#include "runs/paired_times.hpp"
#include "runs/reference_workload.hpp"

namespace annulus::verify::regression {
namespace {

bool is_reference(const std::string& name) { return name.starts_with(reference_workload_name); }

/// Costs are compared as ratios, so one that is missing or not positive says nothing.
bool is_cost(const Measurement* m, MeasurementKind kind) {
  return m != nullptr && m->kind == kind && m->value > 0;
}

bool is_good_night(const Track<Measurement>& track, const std::vector<bool>& is_sound,
                   std::size_t k) {
  return k < track.accepted || (track.series[k]->value <= good_ratio && is_sound[k]);
}

}  // namespace

// Each value is compared with the first or the accepted one, so that small steps add up.
std::optional<Alert> change_alert(const Track<Measurement>& track) {
  const Measurement* baseline = nullptr;
  double latest = 0;
  const auto first = track.bad_since([&](const Measurement* m,
                                         std::size_t k) -> std::optional<bool> {
    if (m == nullptr || m->kind != MeasurementKind::exact) return std::nullopt;
    if (baseline == nullptr || k < track.accepted) baseline = m;
    latest = m->value;
    if (std::isnan(latest) && std::isnan(baseline->value)) return false;
    return !(std::abs(latest - baseline->value) <= baseline->tolerance * std::abs(baseline->value));
  });
  if (!first) return std::nullopt;
  const double change = (latest - baseline->value) / std::abs(baseline->value);
  const auto text = [&](double value) {
    if (std::isnan(value)) return std::string("no value");
    return fmt::format("{:.{}g}", value, std::abs(change) < 1e-3 ? 15 : 5);  // enough to differ
  };
  const std::string message =
      fmt::format("it changed from {} to {}", text(baseline->value), text(latest));
  if (!std::isfinite(change)) return track.alert(AlertKind::changed, message, *first);
  return track.alert(AlertKind::changed, fmt::format("{} ({:+.3g} %)", message, 100 * change),
                     *first, change);
}

std::optional<Alert> count_alert(const Track<Measurement>& track,
                                 const std::vector<bool>& is_sound) {
  bool is_provisional = true;
  const Measurement* lowest = nullptr;
  double latest = 0;
  const auto first =
      track.bad_since([&](const Measurement* m, std::size_t k) -> std::optional<bool> {
        if (!is_cost(m, MeasurementKind::count)) return std::nullopt;
        latest = m->value;
        if (lowest == nullptr || is_provisional || k < track.accepted ||
            (latest < lowest->value && is_sound[k])) {
          lowest = m;
          is_provisional = !is_sound[k] && k >= track.accepted;
        }
        if (latest > lowest->value * (1 + lowest->tolerance)) return true;
        return is_sound[k] || k < track.accepted ? std::optional(false) : std::nullopt;
      });
  if (!first) return std::nullopt;
  const double change = latest / lowest->value - 1;
  return track.alert(AlertKind::slower,
                     fmt::format("it takes {:.1f} % more {}", 100 * change,
                                 lowest->unit.empty() ? "work" : lowest->unit),
                     *first, change);
}

// A night between the two bounds, such as a noisy one, neither opens an alert nor closes it.
std::optional<Alert> ratio_alert(const Track<Measurement>& track,
                                 const std::vector<bool>& is_sound) {
  double latest = 1;
  const auto first =
      track.bad_since([&](const Measurement* m, std::size_t k) -> std::optional<bool> {
        if (!is_cost(m, MeasurementKind::ratio)) return std::nullopt;
        latest = m->value;
        if (is_good_night(track, is_sound, k)) return false;
        return latest > 1 + m->tolerance ? std::optional(true) : std::nullopt;
      });
  if (!first) return std::nullopt;
  return track.alert(AlertKind::slower,
                     fmt::format("it is {:.1f} % slower than the last good commit, run turn about",
                                 100 * (latest - 1)),
                     *first, latest - 1);
}

const Night* last_good_night(const Track<Measurement>& track, const std::vector<bool>& is_sound) {
  const Night* good = nullptr;
  for (std::size_t k = 0; k < track.series.size(); ++k) {
    const Measurement* const m = track.series[k];
    if (m == nullptr || m->kind != MeasurementKind::ratio) continue;
    if (good == nullptr || is_good_night(track, is_sound, k)) good = &track.nights[k];
  }
  return good;
}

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

std::optional<Alert> timing_alert(const Track<Measurement>& track,
                                  const std::vector<double>& slowness) {
  std::vector<std::size_t> night_of;
  std::vector<double> raw;
  std::vector<double> corrected;
  for (std::size_t k = 0; k < track.series.size(); ++k) {
    const Measurement* const m = track.series[k];
    if (!is_cost(m, MeasurementKind::timing)) continue;
    night_of.push_back(k);
    raw.push_back(std::log(m->value));
    corrected.push_back(raw.back() - slowness[k]);
  }
  if (night_of.empty() || is_reference(track.name) || track.series[night_of.back()]->is_trend_only)
    return std::nullopt;
  const auto slow = find_slowdown(
      corrected, std::ranges::lower_bound(night_of, track.accepted) - night_of.begin());
  if (!slow) return std::nullopt;
  // A faster machine may speed the reference workload up more than this, which is no slow-down.
  const std::span<const double> all(raw);
  const double before =
      median_of(all.subspan(slow->baseline_begin, slow->baseline_end - slow->baseline_begin));
  if (median_of(all.subspan(slow->first)) - before < 0.02) return std::nullopt;
  const double change = std::expm1(slow->size);
  return track.alert(AlertKind::slower, fmt::format("it is {:.1f} % slower", 100 * change),
                     night_of[slow->first], change);
}

}  // namespace annulus::verify::regression
