#include "spread/interval.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace seedwise {
namespace {

constexpr int kStakes = 24;
constexpr double kHighestOdds = 32;
/// Multiples of the favoured odds, with their shares of delta, and the share that is left for all other stakes.
constexpr std::array kFavouredOdds{std::pair{1.0, 0.45}, std::pair{0.5, 0.3}, std::pair{2.0, 0.1}};
constexpr double kUnfavouredShare = 0.15;

/// The greatest expectation of a variable Y >= 0 that a gambler with this stake has refuted by multiplying her capital
/// by exp(evidence); 0 if none.
///
/// Against the expectation m = mean / (1 + r), the logarithm of her capital is at least
/// stake * n * r - penalty * (scatter / mean^2 * (1 + r)^2 + n * r^2). This solves for the least r that suffices.
double refuted_by(double stake, double evidence, const Moments& seen) {
  const auto n = static_cast<double>(seen.count);
  const double penalty = -std::log1p(-stake) - stake;
  const double noise = penalty * seen.scatter / seen.mean / seen.mean;
  const double slope = stake * n - 2 * noise;
  const double discriminant = slope * slope - 4 * (noise + penalty * n) * (noise + evidence);
  if (!(slope > 0 && discriminant >= 0)) return 0;
  return seen.mean / (1 + 2 * (noise + evidence) / (slope + std::sqrt(discriminant)));
}

}  // namespace

double least_expectation(const Moments& seen, double delta) {
  if (!(seen.mean > 0)) return 0;
  double least = 0;
  for (int i = 0; i < kStakes; ++i) {
    // The boldest stake rules out rare, large cascades, which is what takes most runs. It gets half of delta.
    const double share = i == 0 ? 0.5 : 0.5 / (kStakes - 1);
    const double odds = std::ldexp(kHighestOdds, -i);
    least = std::max(least, refuted_by(odds / (1 + odds), -std::log(delta) - std::log(share), seen));
  }
  return least;
}

double odds_for(const Moments& like, double width) {
  const double noise = like.scatter / static_cast<double>(like.count) / like.mean / like.mean;
  return noise > 0 ? std::min(width / noise, kHighestOdds) : kHighestOdds;
}

double least_expectation_at(const Moments& seen, double delta, double odds) {
  if (!(seen.mean > 0)) return 0;
  double least = least_expectation(seen, kUnfavouredShare * delta);
  for (const auto& [factor, share] : kFavouredOdds) {
    least = std::max(least, refuted_by(factor * odds / (1 + factor * odds), -std::log(delta) - std::log(share), seen));
  }
  return least;
}

void Moments::merge(const Moments& other) {
  if (other.count == 0) return;
  const double distance = other.mean - mean;
  const double share = static_cast<double>(other.count) / static_cast<double>(count + other.count);
  scatter += other.scatter + distance * distance * static_cast<double>(count) * share;
  mean += distance * share;
  count += other.count;
}

Interval confidence_sequence(const Moments& seen, double delta) {
  const Moments mirrored{seen.count, 1 - seen.mean, seen.scatter};
  return {least_expectation(seen, delta / 2), 1 - least_expectation(mirrored, delta / 2)};
}

}  // namespace seedwise
