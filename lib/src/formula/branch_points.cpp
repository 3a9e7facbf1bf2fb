#include "formula/branch_points.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "formula/program.hpp"

namespace annulus::formula {
namespace {

/// Not 0 where a part of `u` has an infinite first or second derivative.
Term at_branch_point(Term u) {
  Graph& graph = *u.graph;
  Term count = graph.constant(0);
  const auto add = [&](Term argument, double point) {
    count = count + apply(Op::equal, argument, graph.constant(point));
  };
  for (const int id : graph.needed_by(u)) {
    const auto [op, operands, unused] = graph[id];
    const Term a{&graph, operands[0]};
    const Term b{&graph, operands[1]};
    if (op == Op::sqrt || op == Op::cbrt) add(a, 0);
    if (op == Op::power && !(b.constant() >= 2.0)) add(a, 0);
    if (op == Op::asin || op == Op::acos || op == Op::acosh) add(apply(Op::abs, a), 1);
    if (op == Op::atan2) add(a * a + b * b, 0);
  }
  return count;
}

/// Not 0 where `u` changes from one formula to another.
Term at_kink(Term u) {
  Graph& graph = *u.graph;
  Term count = graph.constant(0);
  // Logic compares values that are constant on whole regions.
  std::vector<bool> slopes(u.id + 1);
  for (const int id : graph.needed_by(u)) {
    const auto [op, operands, unused] = graph[id];
    const Term a{&graph, operands[0]};
    if (is_leaf(op)) {
      slopes[id] = op != Op::constant && op != Op::eps;
    } else if (op == Op::less || op == Op::less_equal || op == Op::equal) {
      if (slopes[a.id] || slopes[operands[1]])
        count = count + apply(Op::equal, a, {&graph, operands[1]});
    } else if (op != Op::floor) {
      slopes[id] = std::ranges::any_of(operands, [&](int k) { return slopes[k]; });
      if (op == Op::abs && slopes[id]) count = count + apply(Op::equal, a, graph.constant(0));
    }
  }
  return count;
}

/// f beside the `points` of a ray, `step` radii away along r and theta, but never past a circle.
std::vector<double> beside(const Function& f, const Ray& ray,
                           const std::vector<std::size_t>& points, double step_in_r,
                           double step_in_theta) {
  std::vector<double> radius;
  std::vector<double> inner;
  std::vector<double> outer;
  for (const std::size_t k : points) {
    const double room = step_in_r < 0 ? ray.inner_distance[k] : ray.outer_distance[k];
    const double shift = step_in_r * std::min(ray.radius[k], 1024 * room);
    radius.push_back(ray.radius[k] + shift);
    inner.push_back(ray.inner_distance[k] + shift);
    outer.push_back(ray.outer_distance[k] - shift);
  }
  const double cos = std::cos(step_in_theta);
  const double sin = std::sin(step_in_theta);
  std::vector<double> values(points.size());
  f(Ray{ray.theta + step_in_theta, ray.cos * cos - ray.sin * sin, ray.sin * cos + ray.cos * sin,
        radius, inner, outer},
    values);
  return values;
}

/// What the four diagonal approaches to one point show.
struct Approach {
  double at_point;
  double sum = 0, count = 0, least_gap = infinity;
  double far_change = 0, near_change = 0, size = 0;

  void add(double far, double middle, double near) {
    if (std::isnan(far + middle + near)) return;  // the formula ends on this side
    sum += near;
    count += 1;
    least_gap = std::min(least_gap, std::abs(near - at_point));
    far_change = std::max(far_change, std::abs(far - middle));
    near_change = std::max(near_change, std::abs(middle - near));
    size = std::max(size, std::abs(far));
  }

  /// `at_point` if it is the limit from some side, and else the mean of the sides.
  [[nodiscard]] std::optional<double> limit() const {
    // The changes of a logarithm stay equal, and those of a pole grow. A smooth f has the solvers'
    // nine digits.
    if (!(count > 0 && near_change <= far_change / 2 + 1e-9 * size)) return std::nullopt;
    const double gap = std::min(least_gap, std::abs(at_point - sum / count));
    return gap <= near_change + 1e-9 * size ? at_point : sum / count;
  }
};

/// What stands where f has no limit.
enum class WithoutLimit : std::uint8_t { nan, value };

void take_limits(const Function& f, const Ray& ray, const std::vector<std::size_t>& points,
                 WithoutLimit otherwise, std::span<double> values) {
  std::vector<Approach> approaches;
  approaches.reserve(points.size());
  for (const std::size_t k : points) approaches.push_back({values[k]});
  for (const double outward : {-1.0, 1.0}) {
    for (const double around : {-1.0, 1.0}) {
      const auto at = [&](double step) {
        return beside(f, ray, points, outward * step, around * step);
      };
      const std::vector<double> far = at(0x1p-16);
      const std::vector<double> middle = at(0x1p-28);
      const std::vector<double> near = at(0x1p-40);
      for (std::size_t k = 0; k < points.size(); ++k) approaches[k].add(far[k], middle[k], near[k]);
    }
  }
  for (std::size_t k = 0; k < points.size(); ++k) {
    double& value = values[points[k]];
    value = approaches[k].limit().value_or(otherwise == WithoutLimit::nan ? not_a_number : value);
  }
}

FunctionFamily with_limits_where(Term test, WithoutLimit otherwise, FunctionFamily f) {
  if (test.constant()) return f;
  return [f = std::move(f), program = std::make_shared<const Program>(test),
          otherwise](double eps) {
    Function plain = f(eps);
    if (plain.is_zero()) return plain;
    Function function = [plain, program, eps, otherwise](const Ray& ray, std::span<double> values) {
      plain(ray, values);
      std::vector<double> counts(ray.size());
      program->evaluate(variables_on(ray, &eps), counts);
      std::vector<std::size_t> points;
      for (std::size_t k = 0; k < ray.size(); ++k) {
        if (counts[k] != 0) points.push_back(k);
      }
      if (!points.empty()) take_limits(plain, ray, points, otherwise, values);
    };
    function.origin = plain.origin;
    function.formula = plain.formula;
    return function;
  };
}

}  // namespace

FunctionFamily with_limits_at_branch_points(Term u, FunctionFamily f) {
  return with_limits_where(at_kink(u), WithoutLimit::value,
                           with_limits_where(at_branch_point(u), WithoutLimit::nan, std::move(f)));
}

}  // namespace annulus::formula
