#include <algorithm>
#include <cmath>
#include <numeric>

#include "output/html/forces.hpp"
#include "output/html/layout.hpp"

namespace seedwise {
namespace {

constexpr Point kFreeMargin{50, 38};
constexpr double kMostHeight = 700;
constexpr std::size_t kCrowd = 100;
constexpr int kPartingRounds = 40;

/// An edge pulls less, the more edges share its ends. Among audiences, those that lead to another pull far less.
std::vector<Spring> springs_of(const Sketch& sketch, const std::vector<std::size_t>& hubs) {
  constexpr double kBetweenAudiences = 0.06;
  constexpr double kTowardHub = 0.08;
  std::vector<double> degrees(sketch.nodes.size());
  for (const Sketch::Edge& edge : sketch.edges) ++degrees[edge.source], ++degrees[edge.target];
  std::vector<Spring> springs;
  for (const Sketch::Edge& edge : sketch.edges) {
    const double strength = (0.1 + edge.closeness) / std::min(degrees[edge.source], degrees[edge.target]);
    const bool apart = !hubs.empty() && hubs[edge.source] != hubs[edge.target];
    const bool has_hubs = apart && std::max(hubs[edge.source], hubs[edge.target]) != SIZE_MAX;
    springs.push_back({edge.source, edge.target, strength * (has_hubs ? kBetweenAudiences : apart ? 0.5 : 1)});
  }
  for (std::size_t place = 0; place < hubs.size(); ++place) {
    if (hubs[place] != SIZE_MAX && hubs[place] != place) springs.push_back({place, hubs[place], kTowardHub});
  }
  return springs;
}

void stretch_to_fit(std::vector<Point>& points, double Point::* axis, double size) {
  constexpr double kMostScale = 40;
  const auto [least, most] = std::ranges::minmax(points, {}, axis);
  const double span = most.*axis - least.*axis;
  const double scale = std::min((size - 2 * kFreeMargin.*axis) / (span + 1), kMostScale);
  for (Point& point : points) point.*axis = size / 2 + (point.*axis - least.*axis - span / 2) * scale;
}

/// Springs crowd the middle, and leave loose pieces far out. This moves each point along its ray, half way to where
/// the same order from the middle would fill an ellipse evenly.
void even_out(std::vector<Point>& points) {
  constexpr double kWidthOverHeight = 1.3;
  const auto radius = [&](std::size_t i) { return std::hypot(points[i].x / kWidthOverHeight, points[i].y) + 1e-9; };
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, radius);
  const double rim = radius(order.back());
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    const double even = rim * std::sqrt((rank + 0.5) / order.size());
    const double scale = (1 + even / radius(order[rank])) / 2;
    points[order[rank]] = {points[order[rank]].x * scale, points[order[rank]].y * scale};
  }
}

/// Sweeps from left to right. The smaller node gives way more.
void part_overlaps(Layout& layout, const std::vector<double>& radii) {
  std::vector<Point>& points = layout.points;
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return points[i].x; });
  const double widest = 1.3 * std::ranges::max(radii);
  for (auto first = order.begin(); first != order.end(); ++first) {
    Point& one = points[*first];
    const double reach = 1.3 * radii[*first];
    for (auto second = first + 1; second != order.end(); ++second) {
      Point& other = points[*second];
      const double room = reach + 1.3 * radii[*second];
      const Point apart{other.x - one.x, other.y - one.y};
      if (apart.x > reach + widest) break;
      if (std::max(std::abs(apart.x), std::abs(apart.y)) > room) continue;
      const double distance = std::sqrt(apart.x * apart.x + apart.y * apart.y) + 0.01;
      const double overlap = std::max(room - distance, 0.0) / distance;
      const double share = reach * reach / (reach * reach + (room - reach) * (room - reach));
      other = {other.x + apart.x * overlap * share, other.y + apart.y * overlap * share};
      one = {one.x - apart.x * overlap * (1 - share), one.y - apart.y * overlap * (1 - share)};
    }
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = {std::clamp(points[i].x, radii[i], kDrawingWidth - radii[i]),
                 std::clamp(points[i].y, radii[i], layout.height - radii[i])};
  }
}

}  // namespace

Layout lay_out_freely(const Sketch& sketch, const std::vector<double>& radii, const std::vector<std::size_t>& hubs) {
  Layout layout{Layout::Kind::free, std::clamp(200 + 28 * std::sqrt(sketch.nodes.size()), 240.0, kMostHeight),
                settle(sketch.nodes.size(), springs_of(sketch, hubs))};
  if (sketch.nodes.size() >= kCrowd) even_out(layout.points);
  stretch_to_fit(layout.points, &Point::x, kDrawingWidth);
  stretch_to_fit(layout.points, &Point::y, layout.height);
  for (int round = 0; round < kPartingRounds; ++round) part_overlaps(layout, radii);
  return layout;
}

}  // namespace seedwise
