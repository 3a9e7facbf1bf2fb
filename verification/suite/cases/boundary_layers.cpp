#include "cases/boundary_layers.hpp"

#include <algorithm>
#include <cmath>

#include "cases/flow.hpp"

namespace annulus::verify {
namespace {

/// A streamline from one wall to another. Along it, v . grad(u) + b u = f gives
/// u(start) = gain + decay * u(end), if it was followed upstream.
struct Streamline {
  Wall wall;
  Point end;
  double gain = 0, decay = 1;
};

class LayerFinder {
 public:
  explicit LayerFinder(const Problem& problem)
      : problem_(problem), domain_(problem), flow_(problem.flow()) {}

  /// Negative where the flow enters.
  [[nodiscard]] double leaving_speed(Wall wall, const Point& point) const {
    return velocity_at(flow_, point).dot(normal_of(wall, point));
  }

  /// By the midpoint rule, which stays off the walls; downstream if `direction` is 1. Empty if the
  /// flow stops, or circles.
  [[nodiscard]] std::optional<Streamline> follow(Point at, double direction, int steps) const {
    Streamline line{};
    for (int count = 0; count < 64 * steps; ++count) {
      double length = direction * std::min(domain_.width(), at.r) / steps;
      const auto moved = [&](const Vector& v, double by) {
        return domain_.point(at.x + by * v.x / v.length(), at.y + by * v.y / v.length());
      };
      Vector v = velocity_at(flow_, at);
      if (const auto middle = moved(v, length / 2)) v = velocity_at(flow_, *middle);
      const bool is_last = !moved(v, length);
      if (is_last) {
        double beyond = std::exchange(length, 0);
        for (int k = 0; k < 40; ++k)
          (moved(v, (length + beyond) / 2) ? length : beyond) = (length + beyond) / 2;
      }
      if (!(v.length() > 0)) return std::nullopt;
      const Point middle = moved(v, length / 2).value_or(at);
      const double time = std::abs(length) / v.length();
      const double loss = problem_.b.is_zero() ? 0 : value_at(problem_.b, middle) * time;
      if (!problem_.f.is_zero())
        line.gain += line.decay * value_at(problem_.f, middle) * time *
                     (loss > 0 ? -std::expm1(-loss) / loss : 1);
      line.decay *= std::exp(-loss);
      at = moved(v, length).value_or(at);
      if (!is_last) continue;
      line.wall = at.inner_distance < at.outer_distance ? Wall::inner : Wall::outer;
      line.end = domain_.point(line.wall, 0, at.theta);
      return line;
    }
    return std::nullopt;
  }

  /// The distance of the boundary value from what the flow brings, less the error of that.
  void add_outflow(Wall wall, const Point& point) {
    const auto rough = follow(point, -1, 24);
    const auto fine = follow(point, -1, 48);
    if (!rough || !fine) return;
    const auto arriving = [&](const Streamline& line) {
      return line.gain + line.decay * value_at(of_wall(problem_, line.wall), line.end);
    };
    const double given = value_at(of_wall(problem_, wall), point);
    const double brought = arriving(*fine);
    largest_u = std::max({largest_u, std::abs(given), std::abs(brought)});
    found.push_back({wall, point, std::abs(given - brought) - std::abs(brought - arriving(*rough)),
                     leaving_speed(wall, point)});
  }

  /// The distance of u from the straight line through two points beyond the layer.
  void add_exact(const Function& exact, Wall wall, const Point& point) {
    const auto u = [&](double depth) {
      return value_at(exact, domain_.point(wall, depth, point.theta));
    };
    const double width = domain_.width();
    const double thickness = problem_.eps / velocity_at(flow_, point).length();
    largest_u = std::max({largest_u, std::abs(u(0)), std::abs(u(width / 3))});
    if (!(thickness < width / 1024)) return;
    const double beyond = std::sqrt(thickness * width) / 4;
    const auto height = [&](double depth) {
      return std::abs(u(depth) - std::lerp(u(beyond), u(2 * beyond), depth / beyond - 1));
    };
    const double within = 4 * thickness;
    // What has not halved by then is a layer of another kind, which no constant would cure.
    if (height(beyond / 16) < height(0) / 2)
      found.push_back(
          {wall, point, height(0), std::log(height(0) / height(within)) * problem_.eps / within});
  }

  /// Where the flow leaves a wall; and where what enters through the inner one arrives, since that
  /// may be a narrow part of the outer one.
  void add_by_flow(Wall wall, const Point& point) {
    if (leaving_speed(wall, point) > 1e-3 * velocity_at(flow_, point).length()) {
      add_outflow(wall, point);
    } else if (wall == Wall::inner && leaving_speed(wall, point) < 0) {
      const auto line = follow(point, 1, 24);
      if (line && leaving_speed(line->wall, line->end) > 0) add_outflow(line->wall, line->end);
    }
  }

  /// Under a fifth of the speed, the estimated layer regions no longer reach. A layer that fades as
  /// the cube of that share is below 1 % there.
  [[nodiscard]] bool separates(const BoundaryLayer& layer) const {
    const double speed = velocity_at(flow_, layer.where).length();
    const double share = std::max(layer.rate, leaving_speed(layer.wall, layer.where)) / speed;
    return share < 0.2 && layer.share > 0.01 * std::pow(share / 0.2, 3);
  }

  std::vector<BoundaryLayer> found;
  double largest_u = 0;

 private:
  const Problem& problem_;
  Domain domain_;
  Velocity flow_;
};

}  // namespace

BoundaryLayers find_boundary_layers(const Problem& problem, const Function* exact, double noise) {
  LayerFinder finder(problem);
  for (const Wall wall : Domain::walls) {
    for (const Point& point : Domain(problem).points(wall, 192, 0.5).list()) {
      if (exact != nullptr) {
        finder.add_exact(*exact, wall, point);
      } else {
        finder.add_by_flow(wall, point);
      }
    }
  }
  // Below 1e-4 of u, the curvature of a smooth solution could pass for a layer.
  std::erase_if(finder.found, [&](const BoundaryLayer& layer) {
    return !(layer.height > 1e-4 * finder.largest_u + 4 * noise);
  });
  LayerConstants highest{};
  for (const BoundaryLayer& layer : finder.found)
    of_wall(highest, layer.wall) = std::max(of_wall(highest, layer.wall), layer.height);
  BoundaryLayers layers;
  for (BoundaryLayer layer : finder.found) {
    layer.share = layer.height / of_wall(highest, layer.wall);
    if (!layers.separation && finder.separates(layer)) layers.separation = layer.where;
    if (layer.share >= 0.01) layers.thin.push_back(layer);
  }
  return layers;
}

}  // namespace annulus::verify
