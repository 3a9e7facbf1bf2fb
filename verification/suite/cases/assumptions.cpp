#include "cases/assumptions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "cases/sampling.hpp"

namespace annulus::verify {
namespace {

struct Polar {
  double r, theta;
};

std::string place_text(const Polar& p) {
  const auto shown = [&](double part) { return std::abs(part) < 1e-6 ? 0 : p.r * part; };
  return fmt::format("(x, y) = ({:.3g}, {:.3g})", shown(std::cos(p.theta)),
                     shown(std::sin(p.theta)));
}

/// One of the data, sampled on rings. The angles avoid the axes, where jumps like to lie.
class Datum {
 public:
  Datum(const char* name, const Function& function, const Problem& problem, double first,
        double last, double noise)
      : name_(name),
        function_(function),
        problem_(problem),
        angles_(last > first ? 256 : 1024),
        noise_(noise) {
    const int rings = last > first ? 96 : 1;
    std::vector<double> inner;
    std::vector<double> outer;
    for (int i = 0; i < rings; ++i) {
      radii_.push_back(std::lerp(first, last, (i + 0.43) / rings));
      inner.push_back(radii_.back() - problem.inner_radius);
      outer.push_back(problem.outer_radius - radii_.back());
    }
    values_.resize(radii_.size() * angles_);
    for (int j = 0; j < angles_; ++j) {
      const double theta = node(0, j).theta;
      function({theta, std::cos(theta), std::sin(theta), radii_, inner, outer},
               std::span(values_).subspan(j * radii_.size(), radii_.size()));
    }
    largest_ = max_abs(values_);
  }

  [[nodiscard]] bool is_zero() const { return largest_ <= noise_; }

  /// Bisects the steps that stand out most from their neighbours. A jump keeps its height, and
  /// anything else loses it.
  [[nodiscard]] std::optional<std::string> jump() const {
    const int rings = static_cast<int>(radii_.size());
    // The best of each small patch, or a kink elsewhere could crowd a lower jump out.
    std::map<std::pair<int, int>, Step> best;
    for (int j = 0; j < angles_; ++j) {
      for (int i = 0; i < rings; ++i) {
        const auto offer = [&](const Step& s) {
          if (!(s.excess > 1e-6 * largest_ + noise_)) return;
          Step& held = best.try_emplace({i / 8, j / 3}, s).first->second;
          if (s.excess > held.excess) held = s;
        };
        offer(step(i, j, 0, 1));
        if (i > 0 && i + 2 < rings) offer(step(i, j, 1, 0));
      }
    }
    std::vector<Step> steps;
    steps.reserve(best.size());
    for (const auto& [patch, s] : best) steps.push_back(s);
    std::ranges::sort(steps, std::greater{}, &Step::excess);
    for (const Step& candidate : steps) {
      const std::optional<Polar> at = bisect(candidate);
      if (!at) continue;
      if (rings > 1) return fmt::format("{} jumps at {}", name_, place_text(*at));
      return fmt::format("{} jump at theta = {:.4f}", name_, std::fmod(at->theta + 1e-9, two_pi));
    }
    return std::nullopt;
  }

  /// Keeps in `size` and `place` its largest value near |y| = R1 and |y| = R2, if that is larger.
  void near_characteristic_points(double& size, std::string& place) const {
    const double r1 = problem_.inner_radius;
    const double r2 = problem_.outer_radius;
    const double delta = std::min(r1, r2 - r1) / 200;
    for (const double y : {r1 - delta, r1, r1 + delta, r2 - delta, r2}) {
      std::vector<double> radii = radii_;
      if (radii.size() > 1) radii.insert(radii.end(), {std::max(y, r1), r2});
      for (const double r : radii) {
        if (y > r) continue;
        const double angle = std::asin(y / r);
        for (const double theta : {angle, -angle, two_pi / 2 - angle, two_pi / 2 + angle}) {
          const double value = at({r, theta});
          const double here = relative(std::max(std::abs(value) - noise_, 0.0),
                                       std::max(largest_, std::abs(value)));
          if (!(here > size)) continue;
          size = here;
          place = fmt::format("{} {} {:.3g} at {}", name_, radii.size() > 1 ? "is" : "are", value,
                              place_text({r, theta}));
        }
      }
    }
  }

 private:
  struct Step {
    Polar from, to;
    double trend;   ///< the mean of the steps on either side
    double excess;  ///< its distance from that
  };

  [[nodiscard]] Polar node(int i, int j) const {
    return {radii_[i], two_pi * (j + 0.37) / angles_};
  }
  [[nodiscard]] double at(const Polar& p) const {
    return value_at(function_, problem_, p.r, p.theta);
  }

  [[nodiscard]] Step step(int i, int j, int di, int dj) const {
    const auto value = [&](int k) {
      return values_[(j + k * dj + angles_) % angles_ * radii_.size() + i + k * di];
    };
    const double trend = (value(0) - value(-1) + value(2) - value(1)) / 2;
    return {node(i, j), node(i + di, j + dj), trend, std::abs(value(1) - value(0) - trend)};
  }

  [[nodiscard]] std::optional<Polar> bisect(Step step) const {
    double low = at(step.from);
    double high = at(step.to);
    for (int k = 0; k < 30; ++k) {
      const Polar middle{(step.from.r + step.to.r) / 2, (step.from.theta + step.to.theta) / 2};
      const double value = at(middle);
      step.trend /= 2;
      const bool is_first_half =
          std::abs(value - low - step.trend) > std::abs(high - value - step.trend);
      (is_first_half ? step.to : step.from) = middle;
      (is_first_half ? high : low) = value;
      if (k >= 6 && std::abs(high - low) <= step.excess / 4) break;
    }
    return std::abs(high - low) > step.excess / 4 + noise_ ? std::optional(step.to) : std::nullopt;
  }

  const char* name_;
  const Function& function_;
  const Problem& problem_;
  int angles_;
  double noise_;
  std::vector<double> radii_, values_;
  double largest_ = 0;
};

}  // namespace

Assumptions inspect_data(const Problem& problem, double noise) {
  const double r1 = problem.inner_radius;
  const double r2 = problem.outer_radius;
  const double b = std::abs(value_at(problem.b, problem, (r1 + r2) / 2, 1));
  const Datum inner("the inner boundary data", problem.inner, problem, r1, r1, noise);
  const Datum outer("the outer boundary data", problem.outer, problem, r2, r2, noise);
  const Datum f("f", problem.f, problem, r1, r2, 16 * b * noise);  // b varies

  Assumptions found{inner.is_zero() && outer.is_zero() && f.is_zero()};
  std::string place;
  for (const Datum* datum : {&inner, &outer, &f}) {
    if (!found.jump) found.jump = datum->jump();
    datum->near_characteristic_points(found.at_characteristic_points, place);
  }
  const Velocity flow = problem.flow();
  const double flow_noise = problem.velocity ? 32 * unit_roundoff * largest_speed(problem) : 0;
  for (const Function* part : {&flow.x, &flow.y}) {
    if (found.jump || part->is_zero()) continue;
    found.jump =
        Datum(problem.velocity ? "the velocity" : "a", *part, problem, r1, r2, flow_noise).jump();
  }
  if (!found.jump) found.jump = Datum("b", problem.b, problem, r1, r2, 0).jump();

  if (least_convection(problem) == 0) {
    found.broken = other_flow;
  } else if (found.jump) {
    found.broken = *found.jump + ", but the paper assumes smooth data";
  } else if (found.at_characteristic_points > Assumptions::negligible) {
    found.broken = place +
                   ", but the paper assumes that the data vanish near the characteristic points, "
                   "on |y| = R1 and |y| = R2";
  }
  return found;
}

}  // namespace annulus::verify
