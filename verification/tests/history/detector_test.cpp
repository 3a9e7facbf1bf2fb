// Finding slow-downs among noisy times.
#include <fmt/format.h>

#include <cmath>
#include <random>

#include "annulus/error.hpp"
#include "history/slowdown.hpp"
#include "runs/paired_times.hpp"
#include "support/testing.hpp"

namespace annulus::verify {
namespace {

using namespace regression;

/// The logarithms of timings, with 2 % noise.
std::vector<double> noisy(std::mt19937& random, int nights,
                          const std::function<double(int)>& factor, double noise = 0.02) {
  std::normal_distribution<double> error(0, noise);
  std::vector<double> logs(nights);
  for (int k = 0; k < nights; ++k) logs[k] = std::log(factor(k)) + error(random);
  return logs;
}

/// The share of seeded series that alert on their last night.
double alert_rate(int nights, const std::function<double(int)>& factor,
                  std::optional<std::size_t> first = {}) {
  std::mt19937 random(1);
  int alerts = 0;
  constexpr int trials = 2000;
  for (int trial = 0; trial < trials; ++trial) {
    const auto slow = find_slowdown(noisy(random, nights, factor));
    alerts += slow && slow->first == first.value_or(slow->first) ? 1 : 0;
  }
  fmt::print("{} nights: {} of {} alert\n", nights, alerts, trials);
  return static_cast<double>(alerts) / trials;
}

std::function<double(int)> step_at(int night, double factor) {
  return [=](int k) { return k >= night ? factor : 1; };
}

TEST(Detector, RaisesUnderOneFalseAlertInAThousandNights) {
  for (const double noise : {0.02, 0.10}) {
    std::mt19937 random(2);
    int nights = 0;
    int alerts = 0;  // an alert that lasts counts on each of its nights
    for (int series = 0; series < 1000; ++series) {
      const std::vector<double> logs = noisy(random, 112, step_at(0, 1), noise);
      for (std::size_t size = 13; size <= logs.size(); ++size, ++nights)
        alerts += find_slowdown(std::span(logs).first(size)) ? 1 : 0;
    }
    fmt::print("noise {}: {} false alerts in {} series-nights\n", noise, alerts, nights);
    EXPECT_LT(alerts, (noise == 0.02 ? 1 : 3) * nights / 1000);  // the promise is for 2 %
  }
}

TEST(Detector, FindsATenPercentStepWithinThreeNights) {
  for (const int before : {10, 30, 200})
    EXPECT_GE(alert_rate(before + 3, step_at(before, 1.1)), 0.95);
}

TEST(Detector, NamesTheFirstBadNightAndKeepsTheAlert) {
  EXPECT_GE(alert_rate(130, step_at(30, 1.1), 30), 0.95);
}

TEST(Detector, FindsASlowDrift) {
  EXPECT_GE(alert_rate(120, [](int k) { return 1 + 0.001 * std::max(k - 20, 0); }), 0.95);
}

TEST(Detector, FindsALossOfAnEarlierSpeedUp) {
  EXPECT_GE(alert_rate(60, [](int k) { return k >= 20 && k < 50 ? 0.8 : 1; }, 50), 0.95);
}

TEST(Detector, IgnoresSpikesSpeedUpsSmallStepsAndWhatWasReverted) {
  EXPECT_LE(alert_rate(31, step_at(30, 3)), 0.005);  // no more than chance, without the spike
  EXPECT_LE(alert_rate(33, [](int k) { return k == 30 ? 3 : 1; }), 0.005);
  EXPECT_LE(alert_rate(60, step_at(30, 0.7)), 0.005);
  EXPECT_LE(alert_rate(90, step_at(30, 1.02)), 0.005);
  EXPECT_LE(alert_rate(45, [](int k) { return k >= 30 && k < 40 ? 1.3 : 1; }), 0.005);
  EXPECT_EQ(alert_rate(12, step_at(9, 2)), 0);  // too few nights to know the noise
}

/// The share of seeded paired runs that alert, on a machine that drifts and that stalls one run in
/// five.
double paired_alert_rate(double slowdown, double noise) {
  std::mt19937 random(3);
  std::normal_distribution<double> error(0, noise);
  int alerts = 0;
  constexpr int trials = 1000;
  for (int trial = 0; trial < trials; ++trial) {
    double pace = 1;
    const auto clock = [&](double cost) {
      return [&, cost] {
        return cost * (pace *= 1.01) * std::exp(error(random)) * (random() % 5 == 0 ? 2 : 1);
      };
    };
    const PairedTimes times = time_turn_about(clock(1), clock(slowdown));
    alerts += times.ratio > 1 + times.tolerance ? 1 : 0;
  }
  return static_cast<double>(alerts) / trials;
}

TEST(PairedRun, FindsFifteenPercentAndNothingElse) {
  for (const double noise : {0.01, 0.05, 0.3}) EXPECT_EQ(paired_alert_rate(1, noise), 0);
  EXPECT_EQ(paired_alert_rate(0.5, 0.03), 0);
  EXPECT_EQ(paired_alert_rate(1.04, 0.02), 0);
  EXPECT_GE(paired_alert_rate(1.15, 0.03), 0.98);
}

TEST(PairedRun, RefusesATimeThatIsNone) {
  for (const double bad : {0.0, std::nan("")})
    EXPECT_THROW(time_turn_about([] { return 1; }, [=] { return bad; }), ComputeError);
}

}  // namespace
}  // namespace annulus::verify
