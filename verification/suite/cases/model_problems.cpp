#include "cases/model_problems.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "annulus/formula.hpp"
#include "cases/flow.hpp"

namespace annulus::verify {
namespace {

/// Below this share of the largest speed, a mistake in a term would not show.
constexpr double least_share = 1e-2;

/// The largest speed at which the flow leaves through each wall; 0 if it is next to none.
LayerConstants outflow_speeds(const Problem& setting) {
  LayerConstants speeds{};
  for (const Wall wall : Domain::walls) {
    double& speed = of_wall(speeds, wall);
    for (const Point& point : Domain(setting).points(wall, 256).list())
      speed = std::max(speed, velocity_at(setting.flow(), point).dot(normal_of(wall, point)));
    if (speed < least_share * speed_unit(setting)) speed = 0;
  }
  return speeds;
}

/// Nothing of the case that `setting` came from is kept but its domain and its flow.
Case manufactured(const std::string& name, const Problem& setting, const std::string& u) {
  Problem base = without_data(setting);
  base.b = formula_function("rate * (1 + (x + y) / R2 / 3)", base,
                            {{"rate", speed_unit(base) / Domain(base).width()}});
  base.widths = {};
  base.layers.reset();
  const auto exact = [base, u](double eps) {
    Problem problem = base;
    problem.eps = eps;
    return formula_function(u, problem, {{"vx", problem.flow().x}, {"vy", problem.flow().y}});
  };
  const auto problem_at = [base, exact, speeds = outflow_speeds(base)](double eps) {
    Problem problem = base;
    problem.eps = eps;
    LayerConstants constants =
        speeds.inner > 0 && speeds.outer > 0 ? speeds : layer_constants(problem);
    for (const Wall wall : Domain::walls) {
      // The paper's constant, for layers where the flow leaves at half its largest speed.
      if (const double speed = of_wall(speeds, wall); speed > 0)
        of_wall(constants, wall) = 4 / speed;
    }
    problem.layers = constants;
    problem.inner = problem.outer = exact(eps);
    problem.f = source_for(problem.inner, problem);
    return problem;
  };
  return {name, problem_at, exact};
}

}  // namespace

Problem model_setting(bool is_along_x) {
  Problem setting;
  setting.a = formula_function("(3 + y/4) / 4", setting);
  if (!is_along_x)
    setting.velocity = {formula_function("(2*x + y) / 9", setting),
                        formula_function("(x - 2*y) / 9", setting)};
  return setting;
}

Case smooth_model(const Problem& setting) {
  // The second term varies across the domain, however thin that is.
  return manufactured(
      "a smooth solution", setting,
      "sin(2*x/R2 + 1) * cos(2*y/R2 + 0.5) + sin(2 * (r^2 - R1^2) / (R2^2 - R1^2)) / 2");
}

std::optional<Case> layer_model(const Problem& setting) {
  const LayerConstants speeds = outflow_speeds(setting);
  std::string u;
  for (const Wall wall : Domain::walls) {
    if (of_wall(speeds, wall) == 0) continue;
    const std::string leaving = fmt::format("{}(vx*x + vy*y) / r", wall == Wall::inner ? "-" : "");
    u += fmt::format(
        " + max(2 * ({0}) / {1:.17e} - 1, 0)^4 * exp(-max({0}, {1:.17e} / 2) * {2}_distance / eps)",
        leaving, of_wall(speeds, wall), wall_name(wall));
  }
  if (u.empty()) return std::nullopt;
  return manufactured("boundary layers", setting, "0" + u);
}

std::vector<std::string> terms_not_in(const Problem& setting) {
  const std::vector<Vector> samples = sample_velocity(setting);
  const double least = least_share * speed_unit(setting);
  std::vector<std::string> terms;
  for (const auto& [name, part] : {std::pair{"vx", &Vector::x}, {"vy", &Vector::y}}) {
    const auto [low, high] = std::ranges::minmax(samples, {}, part);
    const bool is_negative = low.*part < -least;
    const bool is_positive = high.*part > least;
    if (!is_negative && !is_positive) terms.emplace_back(name);
    if (is_negative != is_positive)
      terms.push_back(fmt::format("a {} {}", is_positive ? "negative" : "positive", name));
  }
  return terms;
}

}  // namespace annulus::verify
