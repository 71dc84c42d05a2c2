#include "methods/blocking/evidence.hpp"

#include <algorithm>
#include <cmath>

namespace seedwise::blocking {
namespace {

/// Tilts, in units of 1 / range. Those for an upper bound fall by halves from the boldest.
constexpr double kBoldestTilt = 0.9;
constexpr int kUpperTilts = 10;
constexpr int kLeastLowerTilt = -8;
constexpr int kLowerTilts = 32;

}  // namespace

void Sizes::add(double value) {
  ++count_;
  if (value <= 0) return;
  const int place = std::clamp(-std::ilogb(value / range_) - 1, 0, kClasses - 1);
  sums_[place] += value;
  squares_[place] += value * value;
}

double Sizes::relative_error() const {
  return total() > 0 ? std::sqrt(std::max(sum_of(squares_) / total() / total() - 1 / count_, 0.0)) : 0;
}

/// A part s of a value w has s * s <= slope * s + w * max(w - slope, 0).
template <class Use>
void Sizes::for_each_limit(Use use) const {
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < kClasses; ++i) {
    sum += sums_[i];
    squares += squares_[i];
    const double slope = i + 1 < kClasses ? std::ldexp(range_, -i - 1) : 0;
    use(slope, std::max(squares - slope * sum, 0.0));
  }
}

double Sizes::most_expected(double total, double delta) const {
  double squares = HUGE_VAL;
  for_each_limit([&](double slope, double rest) { squares = std::min(squares, slope * total + rest); });
  double most = range_;
  for (int i = 0; i < kUpperTilts && count_ > 0; ++i) {
    const double tilt = std::ldexp(kBoldestTilt, -i);
    const double curvature = (-tilt - std::log1p(-tilt)) / tilt;
    // The boldest rules out rare, large outbreaks, which is what takes the most.
    const double odds = std::log(i == 0 ? 3 : 1.5 * (kUpperTilts - 1)) - std::log(delta);
    most = std::min(most, (total + curvature * (squares / range_) + odds * range_ / tilt) / count_);
  }
  return most;
}

double Sizes::least_expected(double total, double delta) const {
  double least = 0;
  for (int i = 0; i < kLowerTilts && count_ > 0; ++i) {
    const double tilt = std::ldexp(1 / range_, kLeastLowerTilt + i);
    const double odds = std::log(kLowerTilts) - std::log(delta);
    for_each_limit([&](double slope, double rest) {
      if (tilt * slope > 2) return;
      least = std::max(least, (total * (1 - tilt * slope / 2) - tilt * rest / 2 - odds / tilt) / count_);
    });
  }
  return least;
}

}  // namespace seedwise::blocking
