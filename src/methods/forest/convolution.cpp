#include "methods/forest/convolution.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace seedwise::forest {
namespace {

/// The lower convex hull's height at each count.
std::vector<double> convex_hull(std::span<const double> costs) {
  const auto slope = [&](std::size_t from, std::size_t to) {
    return (costs[to] - costs[from]) / static_cast<double>(to - from);
  };
  std::vector<std::size_t> corners;
  for (std::size_t count = 0; count < costs.size(); ++count) {
    if (std::isinf(costs[count])) continue;
    while (corners.size() > 1 && slope(corners.end()[-2], corners.back()) >= slope(corners.back(), count)) {
      corners.pop_back();
    }
    corners.push_back(count);
  }
  std::vector<double> heights(costs.begin(), costs.end());
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const std::size_t from = corners[i - 1];
    const double rise = slope(from, corners[i]);
    for (std::size_t count = from + 1; count < corners[i]; ++count) {
      heights[count] = costs[from] + rise * static_cast<double>(count - from);
    }
  }
  return heights;
}

}  // namespace

Convolution::Convolution(std::vector<double> first, std::vector<double> second, double tolerance)
    : first_(std::move(first)),
      second_(std::move(second)),
      first_hull_(convex_hull(first_)),
      second_hull_(convex_hull(second_)),
      tolerance_(tolerance) {}

Convolution::Split Convolution::next() {
  const std::size_t total = total_++;
  const std::size_t least = total - std::min(total, second_.size() - 1);
  const std::size_t most = std::min(total, first_.size() - 1);
  const auto floor_at = [&](std::size_t count) { return first_hull_[count] + second_hull_[total - count]; };
  if (on_hulls_ < least || (on_hulls_ < most && floor_at(on_hulls_ + 1) < floor_at(on_hulls_))) ++on_hulls_;

  Split best{first_[on_hulls_] + second_[total - on_hulls_], on_hulls_, 1};
  // The floor is convex in the count, so beyond a split where it is too high, it is too high everywhere.
  const auto try_split = [&](std::size_t count) {
    if (floor_at(count) >= best.cost - tolerance_) return false;
    ++best.tried;
    const double cost = first_[count] + second_[total - count];
    if (cost < best.cost - tolerance_) best = {cost, count, best.tried};
    return true;
  };
  bool up = true;
  bool down = true;
  for (std::size_t step = 1; up || down; ++step) {
    up = up && on_hulls_ + step <= most && try_split(on_hulls_ + step);
    down = down && on_hulls_ >= least + step && try_split(on_hulls_ - step);
  }
  for (const std::size_t count : {last_ + 1, last_}) {
    if (count < least || count > most || std::isinf(best.cost)) continue;
    const double cost = first_[count] + second_[total - count];
    if (cost > best.cost + tolerance_) continue;
    best = {cost, count, best.tried};
    break;
  }
  last_ = best.first;
  return best;
}

}  // namespace seedwise::forest
