#include "pictures/log_log_plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "numbers/numeric.hpp"
#include "pictures/canvas.hpp"

namespace annulus::verify::reporting {
namespace {

constexpr double plot_left = 80;
constexpr double plot_right = 620;
constexpr double plot_top = 50;
constexpr double plot_bottom = 480;
constexpr Colour faint{224, 226, 230};

/// After Okabe and Ito's palette, which colour-blind readers can tell apart.
constexpr std::array<Colour, 8> palette{{{0, 114, 178},
                                         {213, 94, 0},
                                         {0, 158, 115},
                                         {204, 121, 167},
                                         {230, 159, 0},
                                         {86, 180, 233},
                                         {60, 60, 60},
                                         {150, 140, 20}}};

struct LogAxis {
  double start, end;  ///< pixels
  double low = infinity, high = -infinity;

  void include(double value) {
    low = std::min(low, std::log2(value) - 0.25);
    high = std::max(high, std::log2(value) + 0.25);
  }
  [[nodiscard]] double operator()(double value) const {
    return std::lerp(start, end, (std::log2(value) - low) / (high - low));
  }
  /// Powers of two over a short range, and of ten over a long one.
  [[nodiscard]] std::vector<double> ticks() const {
    std::vector<double> values;
    if (!(low < high)) return values;
    const double base = high - low < 9 ? 2 : 10;
    const double bits = std::log2(base);
    const int stride = 1 + static_cast<int>((high - low) / bits / 12);
    for (int k = static_cast<int>(std::ceil(low / bits)); k * bits <= high; k += stride)
      values.push_back(std::pow(base, k));
    return values;
  }
};

}  // namespace

std::string log_log_plot(const std::string& title, const std::string& x_label,
                         std::vector<Curve> curves) {
  LogAxis x{plot_left, plot_right};
  LogAxis y{plot_bottom, plot_top};
  for (Curve& curve : curves) {
    std::erase_if(curve.points, [](const auto& p) {
      return !(p.first > 0 && p.second > 0 && p.first + p.second < infinity);
    });
    for (const auto& [u, v] : curve.points) {
      x.include(u);
      y.include(v);
    }
  }
  const Canvas canvas(860, 540);
  canvas.label(title, plot_left, 24, 0, 17);
  canvas.label(x_label, (plot_left + plot_right) / 2, plot_bottom + 40, 0.5);
  for (const double tick : x.ticks())
    canvas.label(fmt::format("{:.4g}", tick), x(tick), plot_bottom + 14, 0.5, 13);
  for (const double tick : y.ticks())
    canvas.label(fmt::format("{:.3g}", tick), plot_left - 8, y(tick), 1, 13);
  canvas.use(faint);
  for (const double tick : x.ticks()) canvas.line(x(tick), plot_top, x(tick), plot_bottom);
  for (const double tick : y.ticks()) canvas.line(plot_left, y(tick), plot_right, y(tick));
  cairo_rectangle(canvas.pen(), plot_left, plot_top, plot_right - plot_left,
                  plot_bottom - plot_top);
  cairo_stroke(canvas.pen());

  cairo_set_line_width(canvas.pen(), 2);
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const Curve& curve = curves[k];
    const double legend_y = plot_top + 8 + 19.0 * static_cast<double>(k);
    canvas.use(ink);
    canvas.label(curve.name, plot_right + 50, legend_y, 0, 13);
    canvas.use(curve.is_guide ? Colour{130, 130, 130} : palette.at(k % palette.size()));
    const double dash = curve.is_guide ? 6 : 2;
    cairo_set_dash(canvas.pen(), &dash, curve.is_guide || k >= palette.size() ? 1 : 0, 0);
    canvas.line(plot_right + 16, legend_y, plot_right + 42, legend_y);
    for (const auto& [u, v] : curve.points) cairo_line_to(canvas.pen(), x(u), y(v));
    cairo_stroke(canvas.pen());
    for (const auto& [u, v] : curve.points) {
      cairo_arc(canvas.pen(), x(u), y(v), curve.is_guide ? 0 : 3.5, 0, two_pi);
      cairo_fill(canvas.pen());
    }
  }
  return canvas.png();
}

}  // namespace annulus::verify::reporting
