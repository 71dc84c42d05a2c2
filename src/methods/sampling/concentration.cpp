#include "methods/sampling/concentration.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

namespace seedwise::sampling {
namespace {

/// The best tilt is about the relative width of the bound. These halve from 4 down to 0.0001.
constexpr int kTilts = 16;
constexpr double kLargestTilt = 4;
/// With more, the nodes that are best at the discount would be others than those that were picked.
constexpr double kLargestDiscount = 0.15;
/// Multiples of the favoured tilt and of the guessed one, with their shares of delta.
constexpr std::array kFavouredTilts{std::pair{1.0, 0.62}, std::pair{2.0, 0.06}, std::pair{0.5, 0.24}};
constexpr std::array kGuessedTilts{std::pair{1.0, 0.6}, std::pair{2.0, 0.08}, std::pair{0.5, 0.22},
                                   std::pair{0.25, 0.06}, std::pair{0.1, 0.04}};

double least_at_tilt(double hits, double samples, double surprise, double tilt) {
  return samples * std::expm1((tilt * hits - surprise) / samples) / std::expm1(tilt);
}

/// The bound on `samples * chance` at one tilt, which is concave in the hits, and its slope there.
struct Tangent {
  Tangent(double hits, double samples, double surprise, double tilt) {
    const double scale = -std::expm1(-tilt);
    const double exponent = (tilt * hits + surprise) / samples;
    value = samples * -std::expm1(-exponent) / scale;
    slope = tilt * std::exp(-exponent) / scale;
  }

  double value, slope;
};

/// Calls `visit(tilt, surprise)` for each tilt of an upper bound.
template <class Visit>
void for_each_tilt(double delta, std::optional<double> favoured, Visit visit) {
  double share_left = 1;
  for (const auto& [factor, share] : std::span(kFavouredTilts).first(favoured ? kFavouredTilts.size() : 0)) {
    visit(factor * favoured.value_or(0), -std::log(share * delta));
    share_left -= share;
  }
  const double surprise = std::log(kTilts) - std::log(share_left * delta);
  for (int i = 0; i < kTilts; ++i) visit(std::ldexp(kLargestTilt, -i), surprise);
}

}  // namespace

double most_expected_hits(double total, double most_exact, double samples, double delta, std::optional<double> favoured,
                          double discount) {
  double best = std::numeric_limits<double>::infinity();
  for_each_tilt(delta, favoured, [&](double tilt, double surprise) {
    const Tangent tangent(total, samples, surprise, tilt);
    best = std::min(best, tangent.value + most_exact * std::max(0.0, 1 - (1 - discount) * tangent.slope));
  });
  return best;
}

double best_discount(double total, double exact, double samples, double delta, double favoured) {
  double best = std::numeric_limits<double>::infinity();
  double chosen = 0;
  for_each_tilt(delta, favoured, [&](double tilt, double surprise) {
    const double discount = std::clamp(1 - 1 / Tangent(total, samples, surprise, tilt).slope, 0.0, kLargestDiscount);
    const Tangent tangent(total - discount * exact, samples, surprise, tilt);
    const double bound = tangent.value + exact * std::max(0.0, 1 - (1 - discount) * tangent.slope);
    if (bound < best) chosen = discount;
    best = std::min(best, bound);
  });
  return chosen;
}

double least_expected_hits(double hits, double samples, double delta) {
  const double surprise = std::log(kTilts) - std::log(delta);
  double best = 0;
  for (int i = 0; i < kTilts; ++i) {
    best = std::max(best, least_at_tilt(hits, samples, surprise, std::ldexp(kLargestTilt, -i)));
  }
  return best;
}

LeastExpectedHits::LeastExpectedHits(double guessed_samples, double guessed_chance, double delta)
    : surprise_(-std::log(delta)) {
  const double variance = std::max(1.0, guessed_samples * guessed_chance * (1 - guessed_chance));
  middle_tilt_ = std::min(kLargestTilt, std::sqrt(2 * surprise_ / variance));
}

double LeastExpectedHits::operator()(double hits, double samples) const {
  double best = 0;
  for (const auto& [factor, share] : kGuessedTilts) {
    best = std::max(best, least_at_tilt(hits, samples, surprise_ - std::log(share), factor * middle_tilt_));
  }
  return best;
}

}  // namespace seedwise::sampling
