// The charts: spread against the number of seeds, and seed sets side by side.

#include <algorithm>
#include <cmath>
#include <span>

#include "output/html/pictures.hpp"
#include "output/text/figures.hpp"

namespace seedwise {
namespace {

constexpr Point kChartSize{960, 300};
constexpr Point kOrigin{62, 254};
constexpr Point kFarCorner{940, 26};
constexpr std::size_t kMostDots = 30;
constexpr std::size_t kMostVertices = 400;
constexpr double kBarsLeft = 12;
constexpr double kBarsTop = 22;
constexpr double kBarsLength = 920;
constexpr double kBarPitch = 48;

/// 1, 2 or 5 times a power of ten, such that at most six steps cover `range`.
double tick_step(double range) {
  const double power = std::pow(10.0, std::floor(std::log10(range / 6)));
  for (const double factor : {1, 2, 5}) {
    if (range / (factor * power) <= 6) return factor * power;
  }
  return 10 * power;
}

struct Axes {
  double seeds;
  double spread;

  [[nodiscard]] Point at(double x, double y) const {
    return {std::lerp(kOrigin.x, kFarCorner.x, x / seeds), std::lerp(kOrigin.y, kFarCorner.y, y / spread)};
  }

  [[nodiscard]] Markup level_line(const char* style, double y) const {
    return element("path", {{"class", style}, {"d", "M" + path_point(at(0, y)) + path_point(at(seeds, y))}});
  }
};

Markup chart_text(const Markup& text, double x, double y, const char* anchor) {
  return element("text", {{"x", x}, {"y", y}, {"text-anchor", anchor}}, text);
}

Markup draw_axes(const Axes& axes) {
  Markup marks = chart_text("Number of seeds", (kOrigin.x + kFarCorner.x) / 2, kChartSize.y - 6, "middle") +
                 chart_text("Spread", kOrigin.x - 8, 10, "end");
  const double up = tick_step(axes.spread);
  for (int i = 0; i * up <= axes.spread; ++i) {
    marks += axes.level_line("grid", i * up);
    marks += chart_text(figure(i * up, 3), kOrigin.x - 8, axes.at(0, i * up).y + 4, "end");
  }
  const double across = std::max(tick_step(axes.seeds), 1.0);
  for (int i = 0; i * across <= axes.seeds; ++i) {
    marks += chart_text(figure(i * across, 3), axes.at(i * across, 0).x, kOrigin.y + 18, "middle");
  }
  return marks;
}

/// At most kMostVertices points of `heights`, whose first entry is for `first` seeds.
std::vector<Point> vertices_of(const Axes& axes, const std::vector<double>& heights, std::size_t first) {
  const std::size_t last = heights.size() - 1;
  const std::size_t steps = std::min(last, kMostVertices);
  std::vector<Point> vertices;
  for (std::size_t step = 0; step <= steps; ++step) {
    const std::size_t index = step == 0 ? 0 : step * last / steps;
    vertices.push_back(axes.at(first + index, heights[index]));
  }
  return vertices;
}

Markup line_through(const char* style, const std::vector<Point>& vertices) {
  Markup line = "M";
  for (const Point point : vertices) line += path_point(point);
  return element("path", {{"class", style}, {"d", line}});
}

Markup draw_curve(const std::vector<Point>& vertices) {
  Markup dots;
  for (const Point point : std::span(vertices).last(vertices.size() <= kMostDots + 1 ? vertices.size() : 1)) {
    dots += element("circle", {{"cx", point.x}, {"cy", point.y}, {"r", 3.5}});
  }
  std::vector<Point> area = vertices;
  area.insert(area.end(), {{vertices.back().x, kOrigin.y}, {vertices.front().x, kOrigin.y}});
  return line_through("area", area) + line_through("curve", vertices) + dots;
}

double with_headroom(double top) { return top > 1e-300 ? 1.04 * top : 1; }

Markup seeds_picture(const Axes& axes, const Markup& content) {
  return svg_picture(kChartSize.x, kChartSize.y, "Spread against the number of seeds", draw_axes(axes) + content);
}

/// `scale` is in pixels a unit of spread.
Markup draw_bar(const Bar& one, double scale, double top) {
  const double low = kBarsLeft + scale * one.low;
  const double high = kBarsLeft + scale * one.high;
  const double middle = top + 32;
  const Markup bar = element("rect", {{"class", one.is_ours ? "ours" : "rival"},
                                      {"x", kBarsLeft},
                                      {"y", middle - 11},
                                      {"width", scale * one.value},
                                      {"height", 22.0}});
  const Markup whisker = line_through(
      "whisker",
      {{low, middle - 6}, {low, middle + 6}, {low, middle}, {high, middle}, {high, middle - 6}, {high, middle + 6}});
  return bar + (low < high ? whisker : "") + chart_text(one.text, kBarsLeft + 4, top + 16, "start");
}

}  // namespace

Markup spread_chart(const std::vector<double>& totals, double upper_bound, const std::string& bound_name) {
  const Axes axes{std::max(totals.size() - 1.0, 1.0), with_headroom(std::max(std::ranges::max(totals), upper_bound))};
  const Markup bound = axes.level_line("bound", upper_bound) +
                       chart_text(bound_name, kOrigin.x + 6, axes.at(0, upper_bound).y - 6, "start");
  return seeds_picture(axes, bound + draw_curve(vertices_of(axes, totals, 0)));
}

Markup curve_chart(const Curve& curve) {
  if (curve.points.empty()) return {};
  std::vector<double> spreads;
  std::vector<double> bounds;
  for (const CurvePoint& point : curve.points) {
    spreads.push_back(point.spread);
    bounds.push_back(point.upper_bound);
  }
  const Axes axes{static_cast<double>(spreads.size()), with_headroom(std::ranges::max(bounds))};
  return seeds_picture(axes,
                       draw_curve(vertices_of(axes, spreads, 1)) + line_through("bound", vertices_of(axes, bounds, 1)));
}

Markup bar_chart(const std::vector<Bar>& bars, const std::string& axis, double bound, const std::string& bound_name) {
  double widest = bound;
  for (const Bar& one : bars) widest = std::max({widest, one.high, one.value});
  widest = with_headroom(widest);
  const double scale = kBarsLength / widest;
  const double bottom = kBarsTop + kBarPitch * bars.size() + 6;
  const auto upright = [&](const char* style, double spread) {
    return line_through(style, {{kBarsLeft + scale * spread, kBarsTop}, {kBarsLeft + scale * spread, bottom}});
  };
  Markup marks = chart_text(axis, kBarsLeft + kBarsLength / 2, bottom + 36, "middle");
  const double step = tick_step(widest);
  for (int i = 0; i * step <= widest; ++i) {
    marks += upright("grid", i * step) +
             chart_text(figure(i * step, 3), kBarsLeft + scale * i * step, bottom + 16, "middle");
  }
  if (!bound_name.empty()) {
    marks += upright("bound", bound) +
             chart_text(bound_name, std::clamp(kBarsLeft + scale * bound, 90.0, kBarsLeft + kBarsLength - 60),
                        kBarsTop - 6, "middle");
  }
  for (std::size_t i = 0; i < bars.size(); ++i) marks += draw_bar(bars[i], scale, kBarsTop + kBarPitch * i);
  return svg_picture(kBarsLeft + kBarsLength + 30, bottom + 42, axis + ", as bars", marks);
}

}  // namespace seedwise
