#include "history/slowdown.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "numbers/median.hpp"

namespace annulus::verify::regression {
namespace {

/// 4.5 %, so that a true 5 % is not missed every other time for being measured a little short.
constexpr double least_slowdown = 0.044;
/// Standard errors. A cut is tried at every night, so 3 would be reached by chance.
constexpr double significance = 4.5;
/// No clock repeats better than this.
constexpr double least_noise = 0.003;

struct Plateau {
  std::size_t begin, end;
  double level;
  [[nodiscard]] std::size_t size() const { return end - begin; }
};

/// One night's standard deviation, from the steps between nights. The largest step, and those far
/// out, are changes and spikes rather than noise.
double noise_of(std::span<const double> logs) {
  std::vector<double> steps;
  for (std::size_t k = 1; k < logs.size(); ++k) steps.push_back(std::abs(logs[k] - logs[k - 1]));
  std::ranges::sort(steps);
  steps.pop_back();
  const double far = 5 * steps[steps.size() / 2];
  std::erase_if(steps, [&](double step) { return step > far; });
  const double squares = std::inner_product(steps.begin(), steps.end(), steps.begin(), 0.0);
  return std::max(least_noise, std::sqrt(squares / static_cast<double>(2 * steps.size())));
}

/// Replaces each night that stands out from both of its neighbours by the nearer of them.
std::vector<double> without_spikes(std::span<const double> logs, double noise) {
  std::vector<double> calm(logs.begin(), logs.end());
  for (std::size_t k = 0; k < logs.size(); ++k) {
    const auto [low, high] =
        std::minmax(logs[k == 0 ? 1 : k - 1], logs[k + 1 == logs.size() ? k - 1 : k + 1]);
    if (logs[k] < low - 3 * noise || logs[k] > high + 3 * noise)
      calm[k] = std::clamp(logs[k], low, high);
  }
  return calm;
}

double standard_error(double noise, std::size_t count, std::size_t other_count) {
  return noise * std::sqrt(1 / static_cast<double>(count) + 1 / static_cast<double>(other_count));
}

void cut(std::span<const double> logs, std::size_t begin, std::size_t end, double noise,
         std::vector<Plateau>& plateaus) {
  const std::span<const double> part = logs.subspan(begin, end - begin);
  const double total = std::accumulate(part.begin(), part.end(), 0.0);
  double best = significance;
  std::size_t at = 0;
  double left = 0;
  for (std::size_t k = 1; k + lasting_nights <= part.size(); ++k) {
    left += part[k - 1];
    const std::size_t rest = part.size() - k;
    const double gap = (total - left) / static_cast<double>(rest) - left / static_cast<double>(k);
    const double score = std::abs(gap) / standard_error(noise, k, rest);
    if (k >= lasting_nights && score > best) {
      best = score;
      at = k;
    }
  }
  if (at == 0) return plateaus.push_back({begin, end, median_of(part)});
  cut(logs, begin, begin + at, noise, plateaus);
  cut(logs, begin + at, end, noise, plateaus);
}

std::vector<Plateau> plateaus_of(std::span<const double> logs, std::size_t begin, double noise) {
  std::vector<Plateau> plateaus;
  cut(without_spikes(logs, noise), begin, logs.size(), noise, plateaus);
  return plateaus;
}

}  // namespace

std::optional<Slowdown> find_slowdown(std::span<const double> logs, std::size_t accepted) {
  if (logs.size() < std::max(learning_nights, accepted) + lasting_nights) return std::nullopt;
  const double noise = noise_of(logs);
  Plateau baseline{0, learning_nights, median_of(logs.first(learning_nights))};
  if (accepted > learning_nights) baseline = plateaus_of(logs.first(accepted), 0, noise).back();

  const std::vector<Plateau> plateaus = plateaus_of(logs, baseline.begin, noise);
  // A longer view of the first level is the better estimate of it. A speed-up lowers the baseline.
  if (plateaus.size() > 1 && plateaus[0].end >= baseline.end &&
      plateaus[0].level < baseline.level + noise)
    baseline = plateaus[0];
  for (const Plateau& plateau : plateaus) {
    if (plateau.size() >= learning_nights && plateau.level < baseline.level) baseline = plateau;
  }
  const auto is_slow = [&](const Plateau& plateau) {
    return plateau.level - baseline.level >= least_slowdown;
  };
  const auto first_slow = std::find_if_not(plateaus.rbegin(), plateaus.rend(), is_slow).base();
  if (first_slow == plateaus.end()) return std::nullopt;

  const std::size_t first = std::max(first_slow->begin, accepted);
  const double size = plateaus.back().level - baseline.level;
  const auto slow_nights = std::ranges::count_if(
      logs.subspan(first), [&](double x) { return x > baseline.level + size / 3; });
  if (static_cast<std::size_t>(slow_nights) < lasting_nights ||
      size < significance * standard_error(noise, baseline.size(), logs.size() - first)) {
    return std::nullopt;
  }
  return Slowdown{first, size, baseline.begin, baseline.end};
}

}  // namespace annulus::verify::regression
