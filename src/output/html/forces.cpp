#include "output/html/forces.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace seedwise {
namespace {

constexpr double kRestLength = 3;
constexpr Point kGravity{0.014, 0.024};
constexpr double kInertia = 0.7;
constexpr double kGoldenAngle = 2.399963229728653;

/// The push of many bodies on one, which falls as 1 / distance.
class Quadtree {
 public:
  Quadtree(const std::vector<Point>& points, const std::vector<double>& masses) {
    for (std::size_t i = 0; i < points.size(); ++i) bodies_.push_back({points[i], masses[i]});
    add_cell(bodies_);
  }

  [[nodiscard]] Point push_at(Point point) const {
    constexpr double kSoftness = 0.25;
    Point push;
    for (std::size_t i = 0; i < cells_.size();) {
      const Cell& cell = cells_[i];
      const Point apart{point.x - cell.centre.x, point.y - cell.centre.y};
      const double square = apart.x * apart.x + apart.y * apart.y;
      const bool is_far = square >= cell.square;
      i = is_far ? cell.next : i + 1;
      const double force = is_far ? cell.mass / (square + kSoftness) : 0;
      push = {push.x + apart.x * force, push.y + apart.y * force};
    }
    return push;
  }

 private:
  struct Body {
    Point point;
    double mass;
  };
  /// In preorder, so that a cell's first part follows it, and `next` is the cell after its last.
  struct Cell {
    Point centre;
    double mass = 0;
    double square = 0;  ///< Of its diagonal.
    std::size_t next = 0;
  };

  void add_cell(std::span<Body> bodies) {
    if (bodies.empty()) return;
    Cell cell;
    Point low = bodies[0].point;
    Point high = low;
    for (const auto& [point, mass] : bodies) {
      cell.centre = {cell.centre.x + point.x * mass, cell.centre.y + point.y * mass};
      cell.mass += mass;
      low = {std::min(low.x, point.x), std::min(low.y, point.y)};
      high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
    cell.centre = {cell.centre.x / cell.mass, cell.centre.y / cell.mass};
    const double square = (high.x - low.x) * (high.x - low.x) + (high.y - low.y) * (high.y - low.y);
    cell.square = square > 1e-6 ? square : 0;
    const std::size_t place = cells_.size();
    cells_.push_back(cell);
    if (cell.square > 0) add_quarters(bodies, {(low.x + high.x) / 2, (low.y + high.y) / 2});
    cells_[place].next = cells_.size();
  }

  void add_quarters(std::span<Body> bodies, Point middle) {
    const auto right = std::partition(bodies.begin(), bodies.end(), [&](auto& b) { return b.point.x < middle.x; });
    for (const std::span<Body> half : {std::span(bodies.begin(), right), std::span(right, bodies.end())}) {
      const auto lower = std::partition(half.begin(), half.end(), [&](auto& b) { return b.point.y < middle.y; });
      add_cell({half.begin(), lower});
      add_cell({lower, half.end()});
    }
  }

  std::vector<Body> bodies_;
  std::vector<Cell> cells_;
};

struct Bodies {
  std::vector<double> masses;
  std::vector<Spring> springs;
};

/// Each body moves by its force over its stiffness, so that neither hubs oscillate nor leaves lag.
void relax(const Bodies& bodies, std::vector<Point>& points) {
  const std::size_t count = points.size();
  const int rounds = std::clamp(static_cast<int>(500'000 / (count + 1)), 60, 300);
  std::vector<double> stiffness(count);
  for (std::size_t i = 0; i < count; ++i) stiffness[i] = 0.3 * std::sqrt(bodies.masses[i]) + 0.03 * bodies.masses[i];
  for (const auto& [first, second, strength] : bodies.springs)
    stiffness[first] += strength, stiffness[second] += strength;
  std::vector<Point> forces(count);
  std::vector<Point> speeds(count);
  for (int round = 0; round < rounds; ++round) {
    const Quadtree tree(points, bodies.masses);
    for (std::size_t i = 0; i < count; ++i) {
      const Point push = tree.push_at(points[i]);
      forces[i] = {bodies.masses[i] * (push.x - kGravity.x * points[i].x),
                   bodies.masses[i] * (push.y - kGravity.y * points[i].y)};
    }
    for (const auto& [first, second, strength] : bodies.springs) {
      const Point along{points[second].x - points[first].x, points[second].y - points[first].y};
      const double pull = strength * (1 - kRestLength / (std::sqrt(along.x * along.x + along.y * along.y) + 1));
      forces[first] = {forces[first].x + along.x * pull, forces[first].y + along.y * pull};
      forces[second] = {forces[second].x - along.x * pull, forces[second].y - along.y * pull};
    }
    const double heat = std::min(1.0, 2.5 * (rounds - round) / rounds);
    for (std::size_t i = 0; i < count; ++i) {
      const double step = heat / stiffness[i];
      speeds[i] = {kInertia * speeds[i].x + step * forces[i].x, kInertia * speeds[i].y + step * forces[i].y};
      points[i] = {points[i].x + speeds[i].x, points[i].y + speeds[i].y};
    }
  }
}

/// By body, its group. Pairs form along the springs that are strongest for their masses; a body that is left over
/// joins a neighbour's group, or else the loose bodies' latest pair.
std::vector<std::size_t> group_bodies(const Bodies& bodies) {
  std::vector<Spring> springs = bodies.springs;
  std::ranges::stable_sort(springs, std::greater{}, [&](const Spring& spring) {
    return spring.strength / (bodies.masses[spring.first] * bodies.masses[spring.second]);
  });
  std::vector<std::size_t> groups(bodies.masses.size(), SIZE_MAX);
  std::vector<double> best(groups.size(), 0);
  for (const auto& [first, second, strength] : springs) {
    best[first] = std::max(best[first], strength);
    best[second] = std::max(best[second], strength);
  }
  std::size_t count = 0;
  for (const auto& [first, second, strength] : springs) {
    const bool is_weak = 2 * strength < std::max(best[first], best[second]);
    if (!is_weak && groups[first] == SIZE_MAX && groups[second] == SIZE_MAX) groups[first] = groups[second] = count++;
  }
  for (const auto& [first, second, strength] : springs) {
    if (groups[first] == SIZE_MAX && groups[second] == SIZE_MAX) groups[first] = count++;
    if (groups[first] == SIZE_MAX) groups[first] = groups[second];
    if (groups[second] == SIZE_MAX) groups[second] = groups[first];
  }
  std::size_t loose = 0;
  for (std::size_t& group : groups) {
    if (group == SIZE_MAX) group = count + loose++ / 2;
  }
  return groups;
}

Bodies merged(const Bodies& bodies, const std::vector<std::size_t>& groups) {
  Bodies fewer{std::vector<double>(std::ranges::max(groups) + 1, 0)};
  for (std::size_t i = 0; i < groups.size(); ++i) fewer.masses[groups[i]] += bodies.masses[i];
  std::vector<Spring> springs;
  for (const auto& [first, second, strength] : bodies.springs) {
    const auto [low, high] = std::minmax(groups[first], groups[second]);
    if (low != high) springs.push_back({low, high, strength});
  }
  const auto ends = [](const Spring& spring) { return std::pair(spring.first, spring.second); };
  std::ranges::stable_sort(springs, {}, ends);
  for (const Spring& spring : springs) {
    if (fewer.springs.empty() || ends(fewer.springs.back()) != ends(spring))
      fewer.springs.push_back({spring.first, spring.second, 0});
    fewer.springs.back().strength += spring.strength;
  }
  return fewer;
}

std::vector<Point> settle_bodies(const Bodies& bodies) {
  std::vector<Point> points(bodies.masses.size());
  if (points.size() <= 1) return points;
  const std::vector<std::size_t> groups = group_bodies(bodies);
  const std::vector<Point> centres = settle_bodies(merged(bodies, groups));
  std::vector<double> placed(centres.size(), 0);
  for (std::size_t i = 0; i < points.size(); ++i) {
    // Like the seeds of a sunflower, which never coincide.
    const double radius = kRestLength * std::sqrt(placed[groups[i]] += bodies.masses[i]);
    const double angle = kGoldenAngle * static_cast<double>(i);
    points[i] = {centres[groups[i]].x + radius * std::cos(angle), centres[groups[i]].y + radius * std::sin(angle)};
  }
  relax(bodies, points);
  return points;
}

}  // namespace

std::vector<Point> settle(std::size_t count, std::vector<Spring> springs) {
  return settle_bodies({std::vector<double>(count, 1), std::move(springs)});
}

}  // namespace seedwise
