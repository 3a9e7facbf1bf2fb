#include <fmt/format.h>

#include <cmath>
#include <random>

#include "history/alerts.hpp"
#include "history/slowdown.hpp"
#include "support/testing.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

using namespace regression;

using testing::ElementsAre;
using testing::IsEmpty;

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

class Alerts : public testing::Test {
 protected:
  void add(std::vector<Measurement> measurements, std::vector<NightCheck> checks = {},
           const std::string& machine = "m") {
    std::vector<Night>& nights = history.nights[machine];
    const std::string time = fmt::format("{}-01-01", 2000 + nights.size());
    nights.push_back({time, fmt::format("c{}", nights.size()), "", machine,
                      seconds_since_1970(time), false, std::move(checks), std::move(measurements)});
  }
  void add_timings(int nights, double seconds, double reference = 1,
                   const std::string& machine = "m") {
    for (int k = 0; k < nights; ++k)
      add({{"t", seconds, "s", MeasurementKind::timing},
           {"reference_workload", reference, "s", MeasurementKind::timing}},
          {}, machine);
  }
  void add_check(Status status, double limit, bool is_minimum = false) {
    add({}, {{"c", status, 1, limit, is_minimum, ""}});
  }
  void accept(const std::string& name) {
    history.acceptances.push_back({name, "m", history.nights["m"].back().time, "", "", "why"});
  }

  [[nodiscard]] std::vector<std::string> alerts() const {
    std::vector<std::string> found;
    for (const Alert& alert : find_alerts(history))
      found.push_back(alert.name + " " + name_of(alert.kind, alert_kind_names) + " " +
                      alert.first->commit);
    return found;
  }

  History history;
};

TEST_F(Alerts, FollowAnExactValueUntilItReturnsOrIsAccepted) {
  for (const double value : {1.0, 1 + 6e-10, 1 + 12e-10, 2.0}) add({{"x", value}});
  EXPECT_THAT(alerts(), ElementsAre("x changed c2"));
  add({{"x", 1}});
  EXPECT_THAT(alerts(), IsEmpty());
  add({{"x", std::nan("")}});
  add({{"x", 3}});
  EXPECT_THAT(alerts(), ElementsAre("x changed c5"));
  accept("x");
  add({{"x", 3}});
  EXPECT_THAT(alerts(), IsEmpty());
  add({{"x", 4, "", MeasurementKind::exact,
        10}});  // a tolerance widened along with the change hides nothing
  EXPECT_THAT(alerts(), ElementsAre("x changed c8"));
}

TEST_F(Alerts, FollowAFailingCheckThroughSkips) {
  for (const Status status : {Status::pass, Status::fail, Status::skip}) add_check(status, 2);
  EXPECT_THAT(alerts(), ElementsAre("c failing c1"));
  accept("c");
  add_check(Status::fail, 2);
  EXPECT_THAT(alerts(), IsEmpty());
  for (const Status status : {Status::pass, Status::fail}) add_check(status, 2);
  EXPECT_THAT(alerts(), ElementsAre("c failing c5"));
}

TEST_F(Alerts, SeeALoosenedLimitInEitherDirection) {
  for (const double limit : {3, 2, 3}) add_check(Status::pass, limit);
  EXPECT_THAT(alerts(), ElementsAre("c loosened c2"));
  history = {};
  for (const double limit : {0.5, 0.6, 0.6, 0.4}) add_check(Status::pass, limit, true);
  EXPECT_THAT(alerts(), ElementsAre("c loosened c3"));
}

TEST_F(Alerts, SeeAVanishedMeasurementButNotOnABrokenNight) {
  add({{"x", 1}});
  add({});
  history.nights["m"].back().is_incomplete = true;
  EXPECT_THAT(alerts(), IsEmpty());
  add({});
  EXPECT_THAT(alerts(), ElementsAre("x vanished c2"));
}

TEST_F(Alerts, BlameNeitherASlowMachineNorAnotherOne) {
  add_timings(15, 1);
  add_timings(15, 2, 2);
  add_timings(15, 9, 1, "other");
  EXPECT_THAT(alerts(), IsEmpty());
  add_timings(3, 2.1, 2);
  EXPECT_THAT(alerts(), ElementsAre("t slower c30"));
  accept("t");
  add_timings(2, 2.1, 2);
  EXPECT_THAT(alerts(), IsEmpty());
  add_timings(3, 2.4, 2);
  EXPECT_THAT(alerts(), ElementsAre("t slower c35"));
}

}  // namespace
}  // namespace annulus::verify
