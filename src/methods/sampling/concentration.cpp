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
/// Multiples of the favoured tilt and of the guessed one, with their shares of delta.
constexpr std::array kFavouredTilts{std::pair{1.0, 0.65}, std::pair{2.0, 0.1}, std::pair{0.5, 0.15}};
constexpr std::array kGuessedTilts{std::pair{1.0, 0.6}, std::pair{2.0, 0.08}, std::pair{0.5, 0.22},
                                   std::pair{0.25, 0.06}, std::pair{0.1, 0.04}};

double least_at_tilt(double hits, double samples, double surprise, double tilt) {
  return samples * std::expm1((tilt * hits - surprise) / samples) / std::expm1(tilt);
}

double most_at_tilt(double total, double most_exact, double samples, double surprise, double tilt) {
  const double scale = -std::expm1(-tilt);
  const double exponent = (tilt * total + surprise) / samples;
  const double slope = tilt * std::exp(-exponent) / scale;
  return samples * -std::expm1(-exponent) / scale + most_exact * std::max(0.0, 1 - slope);
}

}  // namespace

double most_expected_hits(double total, double most_exact, double samples, double delta,
                          std::optional<double> favoured) {
  double best = std::numeric_limits<double>::infinity();
  double share_left = 1;
  for (const auto& [factor, share] : std::span(kFavouredTilts).first(favoured ? kFavouredTilts.size() : 0)) {
    best = std::min(best, most_at_tilt(total, most_exact, samples, -std::log(share * delta), factor * *favoured));
    share_left -= share;
  }
  const double surprise = std::log(kTilts) - std::log(share_left * delta);
  for (int i = 0; i < kTilts; ++i) {
    best = std::min(best, most_at_tilt(total, most_exact, samples, surprise, std::ldexp(kLargestTilt, -i)));
  }
  return best;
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
