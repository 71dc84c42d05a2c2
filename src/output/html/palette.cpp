#include "output/html/palette.hpp"

#include <algorithm>
#include <cmath>

namespace seedwise {

std::vector<const char*> hues_apart(const std::vector<Point>& points) {
  std::vector<std::size_t> picks;
  std::vector<const char*> hues;
  for (const Point point : points) {
    std::array<double, kHues.size()> nearest;
    nearest.fill(INFINITY);
    for (std::size_t i = 0; i < picks.size(); ++i) {
      nearest[picks[i]] = std::min(nearest[picks[i]], std::hypot(point.x - points[i].x, point.y - points[i].y));
    }
    hues.push_back(kHues[picks.emplace_back(std::ranges::max_element(nearest) - nearest.begin())]);
  }
  return hues;
}

}  // namespace seedwise
