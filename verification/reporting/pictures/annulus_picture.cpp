#include "pictures/annulus_picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "annulus/interpolation.hpp"
#include "numbers/numeric.hpp"
#include "pictures/canvas.hpp"

namespace annulus::verify::reporting {
namespace {

constexpr int picture_width = 720;
constexpr int picture_height = 660;
constexpr int centre_x = 300;
constexpr int centre_y = 342;
constexpr int outer_pixels = 270;

// clang-format off
/// Samples of viridis (N. Smith and S. van der Walt, CC0).
constexpr std::array<Colour, 9> sequential{{{68, 1, 84}, {71, 45, 123}, {59, 82, 139},
    {44, 114, 142}, {33, 145, 140}, {40, 174, 128}, {94, 201, 98}, {173, 220, 48}, {253, 231, 37}}};
constexpr std::array<Colour, 5> diverging{{{20, 70, 150}, {110, 165, 215}, {246, 246, 246},
    {235, 140, 100}, {160, 20, 35}}};
// clang-format on

struct Scale {
  std::span<const Colour> colours;
  double low, high;

  [[nodiscard]] Colour operator()(double value) const {
    if (!std::isfinite(value)) return {255, 0, 255};
    const auto last = static_cast<double>(colours.size() - 1);
    const double position = std::clamp((value - low) / (high - low), 0.0, 1.0) * last;
    const auto k = static_cast<std::size_t>(std::min(position, last - 1));
    const auto mix = [&](double Colour::* part) {
      return std::lerp(colours[k].*part, colours[k + 1].*part, position - static_cast<double>(k));
    };
    return {mix(&Colour::red), mix(&Colour::green), mix(&Colour::blue)};
  }
};

Scale scale_for(const PointValues& field, bool is_diverging) {
  double low = infinity;
  double high = -infinity;
  for (const double value : field.values) {
    if (!std::isfinite(value)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  if (low > high) low = high = 0;
  const double size = low == 0 && high == 0 ? 1 : std::max(-low, high);
  if (is_diverging) return {diverging, -size, size};
  // A field that is constant to the solver's accuracy gets one colour.
  if (high - low <= 1e-8 * size) return {sequential, low - size / 2, high + size / 2};
  return {sequential, low, high};
}

/// `depth` runs from 0 on the inner circle to 1 on the outer one.
double value_at(const PointValues& field, const PictureStyle& style, double depth, double theta) {
  const std::vector<double>& rings = field.points.inner_distance;
  const int cells = field.points.rings() - 1;
  const double distance = depth * rings.back();
  const auto below = std::ranges::upper_bound(rings, distance) - rings.begin() - 1;
  const int i = std::min(style.stretch ? static_cast<int>(depth * cells) : static_cast<int>(below),
                         cells - 1);
  const Bracket radial{
      i, i + 1,
      style.stretch ? depth * cells - i : relative(distance - rings[i], rings[i + 1] - rings[i])};
  const int lines = field.points.lines();
  const double steps = (theta < 0 ? theta + two_pi : theta) / two_pi * lines;
  const int j = std::min(static_cast<int>(steps), lines - 1);
  const Bracket angular{j, (j + 1) % lines, steps - j};
  return style.by_node ? field(radial.nearest(), angular.nearest())
                       : annulus::detail::bilinear(field, radial, angular);
}

void draw_colour_bar(const Canvas& canvas, const Scale& scale) {
  constexpr int left = 600;
  constexpr int bottom = centre_y + outer_pixels;
  constexpr int height = 2 * outer_pixels;
  const double range = scale.high - scale.low;
  for (int k = 0; k < height; ++k) {
    canvas.use(scale(scale.low + range * k / (height - 1)));
    canvas.line(left, bottom - k - 0.5, left + 22, bottom - k - 0.5);
  }
  canvas.use(ink);
  for (const double tick : round_ticks(scale.low, scale.high)) {
    const double y = bottom - height * (tick - scale.low) / range;
    canvas.line(left + 22, y, left + 27, y);
    canvas.label(fmt::format("{:.8g}", tick), left + 31, y, 0, 14);
  }
}

/// Arrows on a few rings, whose lengths grow as the root of the speed, so that a slow part shows
/// too.
void draw_flow(const Canvas& canvas, const Points& points, const PictureStyle& style,
               const Velocity& flow, double inner_pixels) {
  struct Arrow {
    double x, y, vx, vy;
  };
  std::vector<Arrow> arrows;
  double fastest = 0;
  const double width = points.inner_distance.back();
  const int rings = std::clamp(static_cast<int>((outer_pixels - inner_pixels) / 40), 1, 5);
  for (int ring = 0; ring < rings; ++ring) {
    const double depth = (ring + 0.5) / rings;
    const double inner = style.stretch
                             ? points.inner_distance[std::lround(depth * (points.rings() - 1))]
                             : depth * width;
    const double outer = width - inner;
    const double r = points.radius.front() + inner;
    const double pixels = std::lerp(inner_pixels, outer_pixels, depth);
    const int count = 4 * std::max(2, static_cast<int>(pixels / 32));
    for (int k = 0; k < count; ++k) {
      const double theta = two_pi * (k + 0.5) / count;
      const Ray ray{theta, std::cos(theta), std::sin(theta), {&r, 1}, {&inner, 1}, {&outer, 1}};
      Arrow& arrow = arrows.emplace_back(
          Arrow{centre_x + pixels * ray.cos, centre_y - pixels * ray.sin, 0, 0});
      flow.x(ray, {&arrow.vx, 1});
      flow.y(ray, {&arrow.vy, 1});
      fastest = std::fmax(fastest, std::hypot(arrow.vx, arrow.vy));
    }
  }
  for (const auto& [x, y, vx, vy] : arrows) {
    const double half = 14 * std::sqrt(std::hypot(vx, vy) / fastest);
    if (!(half > 2)) continue;
    cairo_save(canvas.pen());
    cairo_translate(canvas.pen(), x, y);
    cairo_rotate(canvas.pen(), std::atan2(-vy, vx));
    cairo_set_line_cap(canvas.pen(), CAIRO_LINE_CAP_ROUND);
    for (const auto& [colour, thickness] : {std::pair{ink, 2.6}, {Colour{255, 255, 255}, 1.2}}) {
      canvas.use(colour);
      cairo_set_line_width(canvas.pen(), thickness);
      canvas.line(-half, 0, half, 0);
      for (const double side : {-3, 3}) canvas.line(half - 5, side, half, 0);
    }
    cairo_restore(canvas.pen());
  }
}

void draw_cells(const Canvas& canvas, const Points& points, bool is_stretched,
                double inner_pixels) {
  cairo_save(canvas.pen());
  cairo_set_source_rgba(canvas.pen(), 1, 1, 1, 0.8);
  cairo_set_line_width(canvas.pen(), 0.8);
  for (int i = 1; i + 1 < points.rings(); ++i) {
    const double depth = is_stretched ? static_cast<double>(i) / (points.rings() - 1)
                                      : points.inner_distance[i] / points.inner_distance.back();
    cairo_arc(canvas.pen(), centre_x, centre_y, std::lerp(inner_pixels, outer_pixels, depth), 0,
              two_pi);
    cairo_stroke(canvas.pen());
  }
  for (int j = 0; j < points.lines(); ++j) {
    canvas.line(centre_x + inner_pixels * points.cos[j], centre_y - inner_pixels * points.sin[j],
                centre_x + outer_pixels * points.cos[j], centre_y - outer_pixels * points.sin[j]);
  }
  cairo_restore(canvas.pen());
}

/// Red on white, which shows on every colour of the scale.
void draw_ring(const Canvas& canvas, double x, double y) {
  cairo_set_dash(canvas.pen(), nullptr, 0, 0);
  for (const auto& [colour, width] :
       {std::pair{Colour{255, 255, 255}, 11.0}, {Colour{220, 20, 20}, 5.0}}) {
    canvas.use(colour);
    cairo_set_line_width(canvas.pen(), width);
    cairo_arc(canvas.pen(), x, y, 18, 0, two_pi);
    cairo_stroke(canvas.pen());
  }
}

}  // namespace

std::string annulus_picture(const PointValues& field, const PictureStyle& style) {
  const Canvas canvas(picture_width, picture_height);
  const Scale scale = scale_for(field, style.diverging);
  const double inner_radius = field.points.radius.front();
  const double outer_radius = field.points.radius.back();
  const double inner_pixels = outer_pixels * (style.stretch ? 0.25 : inner_radius / outer_radius);
  const auto pixels_at = [&](double depth) { return std::lerp(inner_pixels, outer_pixels, depth); };
  for (int y = -outer_pixels; y < outer_pixels; ++y) {
    for (int x = -outer_pixels; x < outer_pixels; ++x) {
      const double depth =
          (std::hypot(x + 0.5, y + 0.5) - inner_pixels) / (outer_pixels - inner_pixels);
      if (depth < 0 || depth > 1) continue;
      canvas.set_pixel(centre_x + x, centre_y + y,
                       scale(value_at(field, style, depth, std::atan2(-y - 0.5, x + 0.5))));
    }
  }
  if (style.shows_cells) draw_cells(canvas, field.points, style.stretch, inner_pixels);
  draw_colour_bar(canvas, scale);
  std::string_view flow = style.is_flow_known ? ", flow from left to right" : "";
  if (style.flow) {
    draw_flow(canvas, field.points, style, *style.flow, inner_pixels);
    flow = ", arrows show the flow";
  }

  const auto circle = [&](double depth) {
    cairo_arc(canvas.pen(), centre_x, centre_y, pixels_at(depth), 0, two_pi);
    cairo_stroke(canvas.pen());
  };
  circle(0);
  circle(1);
  canvas.label(style.title, centre_x - outer_pixels, 24, 0, 17);
  canvas.label(style.method, centre_x - outer_pixels, 47, 0, 14);
  canvas.label(fmt::format("{:g} ≤ r ≤ {:g}{}{}", inner_radius, outer_radius, flow,
                           style.stretch ? "; layers stretched out to the dashed circles" : ""),
               centre_x - outer_pixels, picture_height - 22, 0, 14);
  if (style.stretch) {
    const double dash = 5;
    cairo_set_dash(canvas.pen(), &dash, 1, 0);
    canvas.use({150, 150, 150});
    circle(0.25);
    circle(0.75);
  }
  if (const auto& at = style.mark) {
    const int cells = at->m == 0 ? field.points.rings() - 1 : at->n;  // without a mesh, its probes
    const double pixels = pixels_at(std::min(1.0, static_cast<double>(at->i) / cells));
    draw_ring(canvas, centre_x + pixels * std::cos(at->theta),
              centre_y - pixels * std::sin(at->theta));
  }
  return canvas.png();
}

}  // namespace annulus::verify::reporting
