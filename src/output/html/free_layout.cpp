#include <algorithm>
#include <cmath>

#include "output/html/layout.hpp"

namespace seedwise {
namespace {

constexpr int kForceRounds = 250;
constexpr double kEdgeLength = 30;
constexpr double kRepulsion = 40;
constexpr Point kGravity{0.04, 0.085};  // Weaker across than down, as the picture is wider than high.
constexpr double kInertia = 0.6;
constexpr Point kFreeMargin{60, 26};

Point between(Point from, Point to) { return {to.x - from.x, to.y - from.y}; }

void shift(Point& point, Point direction, double amount) {
  point.x += direction.x * amount;
  point.y += direction.y * amount;
}

/// Evenly spread and never coinciding, like the seeds of a sunflower.
std::vector<Point> spiral_of(std::size_t count) {
  constexpr double kGoldenAngle = 2.399963229728653;
  std::vector<Point> points(count);
  for (std::size_t i = 0; i < count; ++i) {
    shift(points[i], {std::cos(kGoldenAngle * i), std::sin(kGoldenAngle * i)}, 10 * std::sqrt(i + 0.5));
  }
  return points;
}

void repel(const std::vector<Point>& points, double heat, std::vector<Point>& speeds) {
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Point apart = between(points[j], points[i]);
      const double push = heat * kRepulsion / (apart.x * apart.x + apart.y * apart.y + 1);
      shift(speeds[i], apart, push);
      shift(speeds[j], apart, -push);
    }
    shift(speeds[i], {points[i].x * kGravity.x, points[i].y * kGravity.y}, -heat);
  }
}

std::vector<Point> settle(const Sketch& sketch) {
  std::vector<Point> points = spiral_of(sketch.nodes.size());
  std::vector<Point> speeds(points.size());
  std::vector<double> degrees(points.size());
  for (const Sketch::Edge& edge : sketch.edges) ++degrees[edge.source], ++degrees[edge.target];
  for (int round = 0; round < kForceRounds; ++round) {
    const double heat = std::pow(0.01, static_cast<double>(round) / kForceRounds);
    repel(points, heat, speeds);
    for (const Sketch::Edge& edge : sketch.edges) {
      // Each end gives way in inverse proportion to its degree, which keeps hubs from oscillating.
      const Point along = between(points[edge.source], points[edge.target]);
      const double stretch = heat * (1 - kEdgeLength / (std::hypot(along.x, along.y) + 1)) / 2;
      shift(speeds[edge.source], along, stretch / degrees[edge.source]);
      shift(speeds[edge.target], along, -stretch / degrees[edge.target]);
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
      shift(speeds[i], speeds[i], kInertia - 1);
      shift(points[i], speeds[i], 1);
    }
  }
  return points;
}

void stretch_to_fit(std::vector<Point>& points, double Point::* axis, double size) {
  const auto [least, most] = std::ranges::minmax(points, {}, axis);
  const double span = most.*axis - least.*axis;
  const double scale = std::min((size - 2 * kFreeMargin.*axis) / (span + 1), 6.0);
  for (Point& point : points) point.*axis = size / 2 + (point.*axis - least.*axis - span / 2) * scale;
}

void part_overlaps(Layout& layout, const std::vector<double>& radii) {
  std::vector<Point>& points = layout.points;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Point apart = between(points[j], points[i]);
      const double distance = std::sqrt(apart.x * apart.x + apart.y * apart.y) + 0.01;
      const double overlap = std::max(radii[i] + radii[j] + 2 - distance, 0.0) / distance / 2;
      shift(points[i], apart, overlap);
      shift(points[j], apart, -overlap);
    }
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = {std::clamp(points[i].x, radii[i], kDrawingWidth - radii[i]),
                 std::clamp(points[i].y, radii[i], layout.height - radii[i])};
  }
}

}  // namespace

Layout lay_out_freely(const Sketch& sketch, const std::vector<double>& radii) {
  Layout layout{Layout::Kind::free, std::clamp(80 * std::sqrt(sketch.nodes.size()), 240.0, 680.0), settle(sketch)};
  stretch_to_fit(layout.points, &Point::x, kDrawingWidth);
  stretch_to_fit(layout.points, &Point::y, layout.height);
  for (int round = 0; round < 30; ++round) part_overlaps(layout, radii);
  return layout;
}

}  // namespace seedwise
