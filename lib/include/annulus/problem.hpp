// The problem
//
//     -eps * Laplace(u) + a * du/dx + b * u = f    for R1 < r < R2,
//
// with a > 0, b >= 0 and u given on both circles; or the same with v . grad(u) for a * du/dx, where
// the velocity v may point anywhere and may vanish. Angles lie in [0, 2 pi).
#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

namespace annulus {

/// A point of the annulus. Inside a thin layer only the wall distances keep their digits.
struct Point {
  double x, y;            ///< Cartesian coordinates
  double r, theta;        ///< polar coordinates
  double inner_distance;  ///< r - R1
  double outer_distance;  ///< R2 - r
};

/// Points on one ray from the centre. The three spans have one entry for each point.
struct Ray {
  double theta, cos, sin;                  ///< the angle, its cosine and its sine
  std::span<const double> radius;          ///< r
  std::span<const double> inner_distance;  ///< r - R1
  std::span<const double> outer_distance;  ///< R2 - r

  /// The number of points.
  [[nodiscard]] std::size_t size() const { return radius.size(); }
  /// Point k, for k < size().
  [[nodiscard]] Point operator[](std::size_t k) const {
    const double r = radius[k];
    return {r * cos, r * sin, r, theta, inner_distance[k], outer_distance[k]};
  }
  /// The `count` points from `first` on.
  [[nodiscard]] Ray part(std::size_t first, std::size_t count) const {
    return {theta,
            cos,
            sin,
            radius.subspan(first, count),
            inner_distance.subspan(first, count),
            outer_distance.subspan(first, count)};
  }
};

/// A function on the annulus: a number, or a callable of (x, y), of a Point, or of a whole Ray.
/// Callables may be called from several threads at once.
class Function {
 public:
  /// Writes one value for each point of a ray.
  using OnRay = std::function<void(const Ray&, std::span<double>)>;

  // NOLINTBEGIN(google-explicit-constructor): `problem.a = 1` is the intended spelling.
  /// The constant `value`.
  Function(double value = 0);

  /// From `on_ray(ray, values)`, which writes one value for each point. This is the fastest form.
  template <std::invocable<const Ray&, std::span<double>> F>
  Function(F on_ray) : on_ray_(std::move(on_ray)) {}

  /// From `at_point(point)`, which returns the value.
  template <std::invocable<const Point&> F>
  Function(F at_point)
      : on_ray_([at_point = std::move(at_point)](const Ray& ray, std::span<double> values) {
          for (std::size_t k = 0; k < ray.size(); ++k) values[k] = at_point(ray[k]);
        }) {}

  /// From `at_xy(x, y)`, which returns the value.
  template <std::invocable<double, double> F>
  Function(F at_xy)
      : Function([at_xy = std::move(at_xy)](const Point& p) { return at_xy(p.x, p.y); }) {}
  // NOLINTEND(google-explicit-constructor)

  /// Evaluates it.
  /// @param ray     The points.
  /// @param values  Gets one value for each.
  void operator()(const Ray& ray, std::span<double> values) const { on_ray_(ray, values); }

  /// True only if it was given as the number 0.
  [[nodiscard]] bool is_zero() const { return is_zero_; }

  /// Where it was defined, such as "wake.toml:7:5", for error messages.
  std::string origin;

  struct Formula;
  /// What it computes, if it is a number or was read from a formula. Only then can it be written as
  /// code: see <annulus/formula.hpp>.
  std::shared_ptr<const Formula> formula;

 private:
  OnRay on_ray_;
  bool is_zero_ = false;
};

/// A layer region is min((R2 - R1)/4, constant * eps * ln N) wide.
struct LayerConstants {
  double inner;  ///< at r = R1
  double outer;  ///< at r = R2
};

/// Widths that stand in place of constant * eps * ln N, under the same cap. Either may be empty.
struct LayerWidths {
  /// The width for that eps and N radial cells. It must be positive.
  using Rule = std::function<double(double eps, int n)>;
  Rule inner{};  ///< at r = R1
  Rule outer{};  ///< at r = R2
};

/// A flow, by its Cartesian components.
struct Velocity {
  Function x = 0;  ///< along x
  Function y = 0;  ///< along y
};

/// The equation at the top of this file, for one eps.
struct Problem {
  double inner_radius = 1;  ///< R1 > 0
  double outer_radius = 4;  ///< R2 > R1
  double eps = 1;           ///< the diffusion coefficient, from 2^-400 to 2^100
  Function a = 1;           ///< the speed of the flow along x; positive
  Function b = 0;           ///< the reaction coefficient; not negative
  Function f = 0;           ///< the source
  Function inner = 0;       ///< u on r = R1
  Function outer = 0;       ///< u on r = R2
  /// Estimated from the data if empty.
  std::optional<LayerConstants> layers;
  /// If set, it is the flow, and `a` is not used.
  std::optional<Velocity> velocity{};
  /// Where one is set, it wins over that circle's constant.
  LayerWidths widths{};

  /// The flow, in whichever way it was given.
  [[nodiscard]] Velocity flow() const { return velocity.value_or(Velocity{a, 0}); }
};

/// The paper's general formula for a layer constant, 2R / (alpha * sqrt(delta * (2R - delta))).
/// @param radius  R, of the circle.
/// @param alpha   A lower bound of a.
/// @param delta   The data vanish within this of |y| = R.
/// @throws InputError unless alpha > 0 and 0 < delta <= R.
double layer_constant(double radius, double alpha, double delta);

/// The problem's own constants, or else an estimate from its data: see docs/case-files.md.
/// @throws InputError, naming the point, if the data that it samples are invalid.
LayerConstants layer_constants(const Problem& problem);

/// The constants that a mesh rule is told for `n` radial cells: those above, or where the problem
/// states a width, the constant that gives it.
/// @throws InputError as above, and if a width is not a positive number.
LayerConstants layer_constants(const Problem& problem, int n);

/// The mean of u at (0, R2) and (0, -R2). The paper's data vanish there, so this is the constant
/// that has been added to a solution of its kind.
/// @throws InputError if those values are not finite.
double background_value(const Problem& problem);

/// The paper's alpha: the least a, sampled on an even grid of 65 x 256 points. For a velocity it is
/// 0, unless that runs along x and never stops there.
/// @throws InputError, naming the point, where a <= 0, b < 0 or the flow is not finite on that
/// grid.
double least_convection(const Problem& problem);

/// The largest speed of the flow, sampled on an even grid of 33 x 128 points.
/// @throws InputError, naming the point, where a <= 0 or the flow is not finite on that grid.
double largest_speed(const Problem& problem);

}  // namespace annulus
