#include "methods/forest/price_guess.hpp"

#include <algorithm>
#include <cmath>

namespace seedwise::forest {

void PriceGuess::record(double price, double count) {
  if (price > 0 && count > 0) points_.push_back({price, std::log(count)});
}

std::optional<double> PriceGuess::guess(double k, double top_price) const {
  if (points_.empty()) return std::nullopt;
  const double target = std::log(k);
  const auto log_odds = [&](const Point& point) { return std::log(point.price / (top_price - point.price)); };
  std::vector<Point> nearest = points_;
  std::ranges::stable_sort(nearest, {}, [&](const Point& point) { return std::abs(point.log_count - target); });
  const double slope = nearest.size() == 1 ? -1
                                           : (log_odds(nearest[1]) - log_odds(nearest[0])) /
                                                 (nearest[1].log_count - nearest[0].log_count);
  const double guessed = log_odds(nearest[0]) + slope * (target - nearest[0].log_count);
  if (!std::isfinite(guessed)) return std::nullopt;
  return top_price / (1 + std::exp(-guessed));
}

std::optional<double> PriceGuess::extrapolate(double k) const {
  std::vector<Point> above = points_;
  std::erase_if(above, [&](const Point& point) { return point.log_count <= std::log(k); });
  if (above.size() < 2) return std::nullopt;
  std::ranges::sort(above, std::greater<>(), &Point::price);
  const double nearest = std::exp(above[0].log_count);
  const double guessed =
      above[0].price + (above[0].price - above[1].price) * (nearest - k) / (std::exp(above[1].log_count) - nearest);
  return std::isfinite(guessed) ? std::optional(guessed) : std::nullopt;
}

}  // namespace seedwise::forest
