#include "output/html/scene.hpp"

#include <algorithm>
#include <cmath>

#include "output/html/name_tags.hpp"
#include "output/html/palette.hpp"
#include "output/text/listing.hpp"

namespace seedwise {
namespace {

constexpr std::size_t kMostNodesDrawn = 1200;
constexpr std::size_t kNodesOfAPart = 800;
constexpr std::size_t kMostTreeNodesDrawn = 2000;
constexpr std::size_t kMostNumbered = 60;
constexpr double kNumberedRadius = 10.5;

std::size_t place_in(const Sketch& sketch, NodeId node) {
  const auto found = std::ranges::lower_bound(sketch.nodes, node);
  return found != sketch.nodes.end() && *found == node ? found - sketch.nodes.begin() : SIZE_MAX;
}

Sketch sketch_of(const Problem& problem, const Subject& subject) {
  std::vector<NodeId> centres(subject.sources.begin(), subject.sources.end());
  centres.insert(centres.begin() + std::min<std::ptrdiff_t>(std::ssize(centres), kMostNumbered), subject.chosen.begin(),
                 subject.chosen.end());
  const std::size_t most = subject.is_tree ? kMostTreeNodesDrawn : kMostNodesDrawn;
  const bool fits = problem.network().node_count() <= most;
  return sketch_network(problem.instance(), centres, subject.chance, fits ? most : kNodesOfAPart);
}

/// 2%, unless that would leave almost nothing in colour.
double faint_chance(const Sketch& sketch, std::span<const double> chance, std::size_t chosen) {
  for (const double level : {0.02, 0.005}) {
    const std::size_t above = std::ranges::count_if(sketch.nodes, [&](NodeId node) { return chance[node] >= level; });
    if (above >= chosen + sketch.nodes.size() / 10) return level;
  }
  return 0.001;
}

void paint(Scene& scene, const Subject& subject) {
  std::vector<Point> points;
  for (const std::size_t place : scene.chosen) points.push_back(scene.layout.points[place]);
  const std::vector<const char*> hues = hues_apart(points);
  const bool has_audiences = !subject.owner.empty();
  for (std::size_t i = 0; i < hues.size(); ++i) scene.marks[scene.chosen[i]].hue = has_audiences ? hues[i] : kHues[0];
  for (std::size_t place = 0; place < scene.size(); ++place) {
    Scene::Mark& mark = scene.marks[place];
    if (mark.rank > 0) continue;
    mark.hue = subject.chance[scene.sketch.nodes[place]] < scene.faint ? kUnreachedHue
               : mark.hub != SIZE_MAX                                  ? scene.marks[mark.hub].hue
               : subject.hue != nullptr                                ? subject.hue
                                                                       : kUnownedHue;
  }
}

}  // namespace

Scene::Scene(const Problem& problem, const Subject& subject)
    : sketch(sketch_of(problem, subject)),
      marks(sketch.nodes.size()),
      faint(faint_chance(sketch, subject.chance, subject.chosen.size())) {
  for (std::size_t i = 0; i < subject.chosen.size(); ++i) {
    if (const auto place = place_in(sketch, subject.chosen[i]); place != SIZE_MAX)
      marks[chosen.emplace_back(place)].rank = i + 1;
  }
  for (const NodeId source : subject.sources) {
    if (const auto place = place_in(sketch, source); place != SIZE_MAX) marks[place].is_given = true;
  }
  std::vector<double> radii;
  std::vector<std::size_t> hubs;
  double widest = 0;
  for (std::size_t place = 0; place < size(); ++place) {
    const NodeId node = sketch.nodes[place];
    Mark& mark = marks[place];
    mark.is_given = mark.is_given || problem.instance().is_seeded(node);
    if (!subject.owner.empty() && subject.owner[node] >= 0 && (subject.chance[node] >= faint || mark.rank > 0))
      mark.hub = place_in(sketch, subject.chosen[subject.owner[node]]);
    mark.radius = is_numbered(place) ? kNumberedRadius : radius_for(subject.chance[node]);
    if (mark.is_given || (mark.rank > 0 && !is_numbered(place))) mark.radius = radius_for(1) + 1;
    radii.push_back(mark.radius);
    hubs.push_back(mark.hub);
    widest = std::max(widest, NameTag(shown_name(problem, node)).width);
  }
  if (subject.owner.empty()) hubs.clear();
  layout = sketch.parents.size() == size() ? lay_out_forest(sketch, widest) : lay_out_freely(sketch, radii, hubs);
  paint(*this, subject);
}

bool Scene::is_numbered(std::size_t place) const { return marks[place].rank > 0 && marks[place].rank <= kMostNumbered; }

double Scene::radius_for(double chance) const {
  const double largest = std::clamp(170 / std::sqrt(static_cast<double>(size())), 4.5, 8.0);
  return largest * std::sqrt(std::lerp(0.1, 1.0, std::clamp(chance, 0.0, 1.0)));
}

}  // namespace seedwise
